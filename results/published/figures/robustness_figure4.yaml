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
  robustness_figure4:
    kind: rates
    experiments: [verdict_figure4]
    x: N
    hue: test
    panel: T/N
    colours: {published: 0, asymptotic: 0, wild: 1, robust: 2, any pair: 3, Johansen: 4, 'published, k = 2': 5,
      'published, k = 4': 6, simulated: 7}
    caption: Power on the design of BG22's Figure 4, Π = uv′ for random unit vectors.
