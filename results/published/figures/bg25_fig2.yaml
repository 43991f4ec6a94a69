seed: 0
experiments:
  bg25_var2:
    grid:
      N: [100]
      T: [500]
      gamma:
        0.95 E₁₁:
        - entries:
          - [1, 1, 0.95]
        0.1 E·₁ + 0.95 E₁₂:
        - sum:
          - {family: column, value: 0.1}
          - entries:
            - [1, 2, 0.95]
    tests:
    - {method: bykhovskaya_gorin, k: 2, label: k = 2}
    reps: 100000
exhibits:
  bg25_fig2:
    kind: densities
    experiments: [bg25_var2]
    panel: gamma
    caption: The k = 2 statistic under the null with a low-rank Γ₁, N = 100, T = 500.
