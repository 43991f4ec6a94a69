seed: 0
experiments:
  bg25_order:
    grid:
      N: [100]
      T: [500]
    process:
      gamma:
      - entries:
        - [1, 1, 0.95]
    tests:
    - {method: bykhovskaya_gorin, k: 1, label: k = 1}
    - {method: bykhovskaya_gorin, k: 2, label: k = 2}
    - {method: bykhovskaya_gorin, k: 3, label: k = 3}
    reps: 10000
exhibits:
  bg25_fig4:
    kind: densities
    experiments: [bg25_order]
    panel: test
    caption: The statistic at three orders when the truth is a VAR(2) with Γ₁ = 0.95 E₁₁, N = 100, T = 500.
