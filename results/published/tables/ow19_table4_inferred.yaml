seed: 0
exhibits:
  ow19_table4_inferred: {kind: longer_sample, reps: 20000, quick_reps: 100, caption: 'Power (%) in the quarterly
      rows, with 104 differences in place of 103 and standard normal starting values. This reading is inferred:
      it is the best of 36 that were tried, run here on fresh draws. For it, the corrected statistics of §6 (99.16
      for 110.89) imply c = 17/103, and so 104 differences. Against it, the text says T = 102 and starts at zero,
      and the first cell stayed about three standard errors low in the search.'}
