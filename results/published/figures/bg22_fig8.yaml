seed: 0
experiments:
  bg22_detrending:
    grid:
      N: [100]
      T: [500]
    tests:
    - {method: bykhovskaya_gorin, finite_sample: true, detrend: false, demean: false, label: neither}
    - {method: bykhovskaya_gorin, finite_sample: true, detrend: false, label: demeaned}
    - {method: bykhovskaya_gorin, finite_sample: true, label: detrended and demeaned}
    reps: 50000
exhibits:
  bg22_fig8:
    kind: densities
    experiments: [bg22_detrending]
    panel: test
    caption: The rescaled statistic without and with demeaning and detrending, N = 100, T = 500.
