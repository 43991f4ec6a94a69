seed: 0
experiments:
  bg25_size:
    grid:
      N: [92]
      T: [522]
    tests:
    - {method: bykhovskaya_gorin, k: 1, label: k = 1}
    - {method: bykhovskaya_gorin, k: 2, label: k = 2}
    - {method: bykhovskaya_gorin, k: 3, label: k = 3}
    - {method: bykhovskaya_gorin, k: 4, label: k = 4}
    reps: 1000000
exhibits:
  bg25_table2:
    kind: rate_table
    experiments: [bg25_size]
    rows: [N, T]
    columns: test
    caption: False alarms (size, in %) at each order k.
