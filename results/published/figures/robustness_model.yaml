seed: 0
experiments:
  model_size:
    grid:
      N: [3, 6, 12, 24]
      T: [200]
      process:
        constant volatility: {}
        volatility triples:
          volatility: {model: break, at: 0.5, ratio: 3}
        stochastic volatility:
          volatility: {model: stochastic, persistence: 0.95, std: 0.5}
    process:
      pi: {family: pair, rho: 0.6}
    tests:
    - method: fit_vecm
      H: [1, -1]
      pvalue: asymptotic
      label: vector, asymptotic
    - method: fit_vecm
      H: [1, -1]
      reps: 39
      label: vector, wild
    - method: fit_vecm
      exogenous: [2]
      pvalue: asymptotic
      label: exogeneity, asymptotic
    - method: fit_vecm
      exogenous: [2]
      reps: 39
      label: exogeneity, wild
    reps: 1000
    quick_reps: 3
exhibits:
  robustness_model:
    kind: rates
    experiments: [model_size]
    x: N
    hue: test
    panel: process
    caption: Size of the tests of a fitted model at rank 1 and k = 2, with T = 200. The true relation is the spread
      (1, −1) of the first two series, with ρ = 0.6, and the second does not adjust.
