seed: 0
experiments:
  verdict_power:
    grid:
      N: [25]
      T: [250]
      pi.rho: [0.2, 0.3, 0.4, 0.5, 0.6, 0.8]
    process:
      pi: {family: autoregressive}
      mix: true
    tests:
    - {method: bykhovskaya_gorin, label: published}
    - {method: bykhovskaya_gorin, pvalue: wild, reps: 39, label: wild}
    - {method: robust_test, reps: 39, label: robust}
    reps: 500
    quick_reps: 5
exhibits:
  robustness_power:
    kind: rates
    experiments: [verdict_power]
    x: pi.rho
    hue: test
    colours: {published: 0, asymptotic: 0, wild: 1, robust: 2, any pair: 3, Johansen: 4, 'published, k = 2': 5,
      'published, k = 4': 6, simulated: 7}
    caption: Power when one combination of all 25 series is an AR(1) with coefficient ρ, T = 250.
