seed: 0
experiments:
  bg25_full_rank:
    grid:
      N: [100]
      T: [500]
    process:
      gamma: [0.95]
    tests:
    - {method: bykhovskaya_gorin, k: 2, label: k = 2}
    reps: 100000
exhibits:
  bg25_fig7:
    kind: densities
    experiments: [bg25_full_rank]
    caption: The k = 2 statistic under the null with the full-rank Γ₁ = 0.95 I, N = 100, T = 500.
