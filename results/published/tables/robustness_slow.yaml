seed: 0
experiments:
  verdict_figure4:
    grid:
      N: [5, 10, 20, 25, 30, 40]
      T/N: [5, 10]
    process:
      pi: {family: random_rank_one}
    tests:
    - {method: bykhovskaya_gorin, label: published}
    - {method: bykhovskaya_gorin, pvalue: wild, reps: 39, label: wild}
    - {method: robust_test, reps: 39, label: robust}
    reps: 500
    quick_reps: 3
exhibits:
  robustness_slow:
    kind: rate_table
    experiments: [verdict_figure4]
    rows: [N, T]
    columns: test
    caption: 'Power (%) on the design of BG22''s Figure 4, Π = uv′ for random unit vectors: a slow spread that predicts
      the series well.'
