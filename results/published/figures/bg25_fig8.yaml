seed: 0
experiments:
  bg25_power:
    grid:
      N: [100]
      T: [500]
    process:
      gamma: [0]
      pi:
        entries:
        - [1, 1, -0.95]
    tests:
    - {method: bykhovskaya_gorin, k: 2, label: k = 2}
    reps: 100000
exhibits:
  bg25_fig8:
    kind: densities
    experiments: [bg25_power]
    caption: The k = 2 statistic under the alternative Π = −0.95 E₁₁, N = 100, T = 500.
