seed: 0
experiments:
  verdict_pair_nulls:
    grid:
      N,T:
      - [50, 500]
      - [100, 80]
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
    - {method: scan_pairs, reps: 39, label: any pair}
    reps: 200
    quick_reps: 1
exhibits:
  robustness_pair_nulls:
    kind: rate_table
    experiments: [verdict_pair_nulls]
    rows: [process]
    columns: N
    caption: 'Null panels (%) in which the scan finds any pair: 50 series with T = 500, and 100 series with T =
      80.'
