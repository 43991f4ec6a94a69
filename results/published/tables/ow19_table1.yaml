seed: 0
experiments:
  ow19_extremes:
    grid:
      N,T:
      - [2, 21]
      - [2, 101]
      - [5, 21]
      - [5, 101]
      - [10, 26]
      - [10, 51]
      - [10, 101]
      - [20, 46]
      - [20, 61]
      - [20, 151]
      - [20, 501]
      - [50, 106]
      - [50, 151]
      - [50, 201]
      - [50, 501]
      - [50, 1001]
      - [100, 301]
      - [100, 401]
      - [100, 1001]
      - [100, 2001]
    tests:
    - {method: bykhovskaya_gorin, k: 1, label: k = 1}
    keep: [totals]
    reps: 10000
exhibits:
  ow19_table1:
    kind: extremes
    experiments: [ow19_extremes]
    ow19_notation: true
    caption: 'The largest and smallest eigenvalue against the Wachter edges: mean, and 2.5% and 97.5% quantiles.'
