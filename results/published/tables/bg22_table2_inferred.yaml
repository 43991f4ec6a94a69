seed: 0
exhibits:
  bg22_table2_inferred: {kind: quoted_sizes, reps: 100000, caption: 'False alarms (size, in %) of Johansen''s trace
      test (LR) and its Reinsel–Ahn correction (RALR), with no deterministic terms, 29 differences, the multipliers
      30 and 30 − N, and a burn-in of 50 dates. The paper quotes these columns and states no conventions. This reading
      is inferred: it is the best of 93 that were tried, run here on fresh draws. Against it, the burn-in is merely
      fitted, and a cell still misses: LR at N = 10 in the search, and RALR at N = 8 in our paper-scale run.'}
