seed: 0
experiments:
  rank_selection:
    grid:
      N,T:
      - [25, 729]
      - [50, 500]
      pi.rho: [0, 0.7]
      pi.rank: [0, 1, 3, 5]
    process:
      pi: {family: autoregressive}
    tests:
    - {method: select_rank, label: asymptotic}
    reps: 2000
exhibits:
  robustness_rank:
    kind: rank_table
    experiments: [rank_selection]
    rows: [N, T, pi.rho]
    columns: pi.rank
    caption: Draws (%) in which select_rank finds the true rank. Each relation is an AR(1) with coefficient ρ.
