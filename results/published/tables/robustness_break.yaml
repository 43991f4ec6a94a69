seed: 0
experiments:
  variance_break:
    grid:
      N: [25]
      T: [729]
      pi.rho: [1, 0.5]
    process:
      volatility: {model: break, at: 0.5, ratio: 0.3333333333333333}
      pi: {family: autoregressive}
    tests:
    - {method: bykhovskaya_gorin, k: process, label: asymptotic}
    - {method: bykhovskaya_gorin, k: process, pvalue: simulated, label: simulated}
    - {method: bykhovskaya_gorin, k: process, pvalue: wild, reps: 99, label: wild}
    reps: 2000
exhibits:
  robustness_break:
    kind: rate_table
    experiments: [variance_break]
    rows: [pi.rho]
    columns: test
    caption: Rejections (%) when volatility falls to a third halfway, N = 25, T = 729.
