seed: 0
exhibits:
  bg25_remarks: {kind: remarks, reps: 4000, quick_reps: 20, caption: Two results for which the paper shows no exhibit.
      The designs are ours.}
