seed: 0
experiments:
  verdict_nulls:
    grid:
      N,T:
      - [25, 250]
      - [50, 500]
      process:
        independent Gaussian: {}
        variance break:
          volatility: {model: break, at: 0.5, ratio: 0.3333333333333333}
        Γ₁ = 0.3 I:
          gamma: [0.3]
        Γ₁ = 0.8 I:
          gamma: [0.8]
        Γ₁ = 0.5 I and break:
          volatility: {model: break, at: 0.5, ratio: 0.3333333333333333}
          gamma: [0.5]
        Γ₁ = 0.95 E₁₁:
          gamma:
          - entries:
            - [1, 1, 0.95]
        own AR(1), correlated shocks:
          gamma:
          - family: diagonal
            value: {from: -0.2, to: 0.8}
          covariance: {family: equicorrelated, rho: 0.5}
        own AR(1), mixed:
          gamma:
          - family: diagonal
            value: {from: 0, to: 0.7}
          mix: true
        factors and own AR(1):
          gamma:
          - family: diagonal
            value: {from: 0, to: 0.5}
          factors: {count: 3, rho: 0.5}
        time averages: {average: 20}
        MA(1) with −0.3:
          ma: [-0.3]
        dense Γ₁:
          gamma:
          - {family: random_dense, radius: 0.4}
    tests:
    - {method: bykhovskaya_gorin, label: published}
    - {method: bykhovskaya_gorin, pvalue: wild, reps: 39, label: wild}
    - {method: robust_test, reps: 39, label: robust}
    reps: 500
    quick_reps: 2
  verdict_nulls_lags:
    grid:
      N,T:
      - [25, 250]
      - [50, 500]
      process:
        independent Gaussian: {}
        variance break:
          volatility: {model: break, at: 0.5, ratio: 0.3333333333333333}
        Γ₁ = 0.3 I:
          gamma: [0.3]
        Γ₁ = 0.8 I:
          gamma: [0.8]
        Γ₁ = 0.5 I and break:
          volatility: {model: break, at: 0.5, ratio: 0.3333333333333333}
          gamma: [0.5]
        Γ₁ = 0.95 E₁₁:
          gamma:
          - entries:
            - [1, 1, 0.95]
        own AR(1), correlated shocks:
          gamma:
          - family: diagonal
            value: {from: -0.2, to: 0.8}
          covariance: {family: equicorrelated, rho: 0.5}
        own AR(1), mixed:
          gamma:
          - family: diagonal
            value: {from: 0, to: 0.7}
          mix: true
        factors and own AR(1):
          gamma:
          - family: diagonal
            value: {from: 0, to: 0.5}
          factors: {count: 3, rho: 0.5}
        time averages: {average: 20}
        MA(1) with −0.3:
          ma: [-0.3]
        dense Γ₁:
          gamma:
          - {family: random_dense, radius: 0.4}
    tests:
    - {method: bykhovskaya_gorin, k: 2, label: 'published, k = 2'}
    - {method: bykhovskaya_gorin, k: 4, label: 'published, k = 4'}
    reps: 1000
    quick_reps: 2
exhibits:
  robustness_nulls:
    kind: rate_table
    experiments: [verdict_nulls_lags, verdict_nulls]
    rows: [N, T, process]
    columns: test
    caption: False alarms (size, in %) on twelve nulls. The published test and our wild bootstrap of it have k =
      1 unless stated. The true order is 1 for the first two processes, and 2 for those with Γ₁ or own AR(1) alone.
      Factors, averages and MA(1) have no finite order.
