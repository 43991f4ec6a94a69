seed: 0
experiments:
  bg25_var5_spectra:
    grid:
      N: [100]
      T: [3000]
    process:
      gamma:
      - 0
      - 0
      - 0
      - entries:
        - [1, 1, 0.9]
    tests:
    - {method: bykhovskaya_gorin, k: 1, label: k = 1}
    - {method: bykhovskaya_gorin, k: 2, label: k = 2}
    - {method: bykhovskaya_gorin, k: 3, label: k = 3}
    - {method: bykhovskaya_gorin, k: 4, label: k = 4}
    - {method: bykhovskaya_gorin, k: 5, label: k = 5}
    - {method: bykhovskaya_gorin, k: 6, label: k = 6}
    keep: [spectrum]
    reps: 1
exhibits:
  bg25_fig6:
    kind: spectra
    experiments: [bg25_var5_spectra]
    panel: test
    caption: Spectra of one draw of a VAR(5) with Γ₄ = 0.9 E₁₁ and no cointegration, N = 100, T = 3000.
