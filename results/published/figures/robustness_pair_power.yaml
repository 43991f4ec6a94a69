seed: 0
experiments:
  verdict_one_pair:
    grid:
      N: [50]
      T: [500]
      pi.rho: [0.2, 0.5, 0.8, 0.85, 0.9, 0.95]
    process:
      pi: {family: pair}
    tests:
    - {method: bykhovskaya_gorin, label: published}
    - {method: bykhovskaya_gorin, pvalue: wild, reps: 39, label: wild}
    - {method: robust_test, reps: 39, label: robust}
    - {method: scan_pairs, reps: 39, label: any pair}
    reps: 200
    quick_reps: 2
exhibits:
  robustness_pair_power:
    kind: rates
    experiments: [verdict_one_pair]
    x: pi.rho
    hue: test
    colours: {published: 0, asymptotic: 0, wild: 1, robust: 2, any pair: 3, Johansen: 4, 'published, k = 2': 5,
      'published, k = 4': 6, simulated: 7}
    caption: Power when the spread of one pair among 50 series is an AR(1) with coefficient ρ, T = 500.
