seed: 0
experiments:
  bg22_var2:
    grid:
      N: [100]
      T: [500]
      gamma:
        '0': [0]
        0.5 E₁₁:
        - entries:
          - [1, 1, 0.5]
        0.5 E₁₂:
        - entries:
          - [1, 2, 0.5]
    tests:
    - {method: bykhovskaya_gorin, finite_sample: auto, label: BG}
    reps: 10000
exhibits:
  bg22_fig10:
    kind: densities
    experiments: [bg22_var2]
    hue: gamma
    panel: gamma
    baseline: true
    colours: {Γ₁ = 0.5 E₁₂: 2}
    caption: The k = 1 statistic on VAR(1) data (Γ₁ = 0) and on VAR(2) data, N = 100, T = 500.
