seed: 0
experiments:
  bg22_error_laws:
    grid:
      N: [300]
      T: [900]
      errors.law: [gaussian, uniform, three_point, normal_product, cauchy]
    tests:
    - {method: bykhovskaya_gorin, finite_sample: auto, label: BG}
    reps: 2000
exhibits:
  bg22_nongaussian:
    kind: densities
    experiments: [bg22_error_laws]
    panel: errors.law
    caption: The statistic under five error laws, N = 300, T = 900. The number of draws is ours.
