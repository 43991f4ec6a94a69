seed: 0
experiments:
  bg25_var3:
    grid:
      N: [100]
      T: [500]
    process:
      gamma:
      - entries:
        - [1, 1, 1]
      - entries:
        - [1, 1, -0.2222222222222222]
    tests:
    - {method: bykhovskaya_gorin, k: 3, label: k = 3}
    reps: 100000
exhibits:
  bg25_fig3:
    kind: densities
    experiments: [bg25_var3]
    caption: The k = 3 statistic under the null with Γ₁ = E₁₁ and Γ₂ = −(2/9) E₁₁, N = 100, T = 500.
