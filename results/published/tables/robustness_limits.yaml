seed: 0
experiments:
  robustness_limits:
    grid:
      N: [25]
      T: [250]
      process:
        skewed, χ²(1):
          errors: {law: chi2, df: 1}
        Cauchy:
          errors: {law: cauchy}
        early break to a tenth:
          volatility: {model: break, at: 0.1, ratio: 0.1}
        persistent rank-one Γ₁:
          gamma:
          - entries:
            - [1, 1, 0.95]
        full-rank Γ₁ = 0.3 I:
          gamma: [0.3]
        full-rank Γ₁ = 0.8 I:
          gamma: [0.8]
    tests:
    - {method: bykhovskaya_gorin, k: 1, pvalue: wild, reps: 99, label: 'wild, k = 1'}
    - {method: bykhovskaya_gorin, k: 2, pvalue: wild, reps: 99, label: 'wild, k = 2'}
    reps: 1000
exhibits:
  robustness_limits:
    kind: rate_table
    experiments: [robustness_limits]
    rows: [process]
    columns: test
    caption: False alarms (size, in %) of the wild bootstrap in harder cases, N = 25, T = 250.
