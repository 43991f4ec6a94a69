seed: 0
experiments:
  verdict_hard:
    grid:
      N: [2, 3, 25]
      T: [250]
      process:
        independent Gaussian: {}
        own AR(1), mixed:
          gamma:
          - family: diagonal
            value: {from: 0, to: 0.7}
          mix: true
        stochastic volatility:
          volatility: {model: stochastic, persistence: 0.95, std: 0.5}
        Cauchy:
          errors: {law: cauchy}
        outliers:
          outliers: {share: 0.004, std: 10}
        fixed seasons:
          seasonal: {period: 12, std: 1.5}
          gamma: [0.3]
        drifting seasons:
          gamma: [0, 0, 0, 0.6]
        MA(1) with −0.6:
          ma: [-0.6]
        dense MA(1):
          ma:
          - {family: random_dense, radius: 0.4}
        one combination bounces:
          gamma:
          - {family: random_symmetric, lambda: 0.6}
        a very persistent factor:
          factors: {count: 1, rho: 0.99, std: 0.5}
        smoothed and persistent:
          gamma: [0.9]
          ma: [1, 1]
          covariance: {family: equicorrelated, rho: 0.5}
        long memory, I(0.8):
          fractional: {d: 0.8}
    tests:
    - {method: bykhovskaya_gorin, label: published}
    - {method: bykhovskaya_gorin, pvalue: wild, reps: 39, label: wild}
    - {method: robust_test, reps: 39, label: robust}
    - {method: scan_pairs, reps: 39, label: any pair}
    reps: 400
    quick_reps: 2
exhibits:
  robustness_hard:
    kind: rate_table
    experiments: [verdict_hard]
    rows: [N, process]
    columns: test
    caption: False alarms (size, in %) on harder nulls and with few series, T = 250. The published test and our
      wild bootstrap of it have k = 1, which is too short for most of these processes.
