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
  bg22_fig9:
    kind: densities
    experiments: [bg22_detrending]
    hue: test
    centre: true
    caption: 'The same three densities together: as they are, and with their means removed.'
