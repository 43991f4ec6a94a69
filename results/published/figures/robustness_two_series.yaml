seed: 0
experiments:
  verdict_only_two:
    grid:
      N: [2]
      T: [200]
      pi.rho: [0.6, 0.7, 0.8, 0.85, 0.9, 0.95, 1]
    process:
      pi: {family: pair}
    tests:
    - {method: johansen, deterministic: restricted_trend, label: Johansen}
    - {method: robust_test, reps: 39, label: robust}
    - {method: scan_pairs, reps: 39, label: any pair}
    reps: 400
    quick_reps: 5
exhibits:
  robustness_two_series:
    kind: rates
    experiments: [verdict_only_two]
    x: pi.rho
    hue: test
    colours: {published: 0, asymptotic: 0, wild: 1, robust: 2, any pair: 3, Johansen: 4, 'published, k = 2': 5,
      'published, k = 4': 6, simulated: 7}
    caption: Power with two series, T = 200, against Johansen's trace test with the true lag and a restricted trend.
