seed: 0
exhibits:
  ow19_remarks: {kind: remarks, reps: 4000, quick_reps: 20, caption: Two remarks for which the paper shows no exhibit.
      The designs are ours.}
