seed: 0
exhibits:
  bg22_remarks: {kind: remarks, reps: 4000, quick_reps: 20, caption: Three remarks for which the paper shows no
      exhibit. The designs are ours.}
