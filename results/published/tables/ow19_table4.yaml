seed: 0
experiments:
  ow19_power_one:
    grid:
      N: [17]
      T: [103, 925]
      pi.rho: [0, 0.3, 0.5, 0.6, 0.7, 0.8, 0.9, 1]
    process:
      pi: {family: autoregressive}
    tests:
    - {method: johansen, deterministic: restricted_trend, statistic: max_eig, label: max corrected, correction: onatski_wang}
    reps: 10000
  ow19_power_all:
    grid:
      N: [17]
      T: [103, 925]
      pi.rho: [0, 0.3, 0.5, 0.6, 0.7, 0.8, 0.9, 1]
    process:
      pi: {family: autoregressive, rank: all}
    tests:
    - {method: johansen, deterministic: restricted_trend, statistic: trace, label: trace corrected, correction: onatski_wang}
    reps: 10000
exhibits:
  ow19_table4:
    kind: rate_table
    experiments: [ow19_power_one, ow19_power_all]
    ow19_notation: true
    rows: [T, test]
    columns: pi.rho
    caption: 'Power (%) at p = 17: the max-eigenvalue test against one AR(1) series, and the trace test against
      seventeen.'
