seed: 0
experiments:
  bg25_order_spectra:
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
    keep: [spectrum]
    reps: 1
exhibits:
  bg25_fig5:
    kind: spectra
    experiments: [bg25_order_spectra]
    panel: test
    caption: Spectra of one draw of that VAR(2), which has no cointegration.
