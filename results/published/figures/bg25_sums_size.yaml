seed: 0
experiments:
  bg25_sums:
    grid:
      N: [92]
      T: [521]
      process:
        no relation: {}
        one fast relation:
          pi: {family: autoregressive, rho: -0.2}
        ten slower relations:
          pi: {family: autoregressive, rho: 0.5, rank: 10}
      test.r: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
    tests:
    - {method: bykhovskaya_gorin, label: likelihood ratio}
    - {method: bykhovskaya_gorin, statistic: pillai_bartlett, label: Pillai–Bartlett}
    - {method: bykhovskaya_gorin, statistic: hotelling_lawley, label: Hotelling–Lawley}
    size_adjust: {process: no relation}
    reps: 20000
    quick_reps: 100
exhibits:
  bg25_sums_size:
    kind: rates
    experiments: [bg25_sums]
    x: test.r
    hue: test
    panel: process
    xlabel: eigenvalues summed r
    caption: Rejections by the asymptotic p-value at the S&P100's N = 92 and T = 521. The first panel is the size,
      which is scored only for the likelihood ratio. A relation is an AR(1) with the coefficient −0.2 if fast, and
      0.5 if slower. The design is ours.
