seed: 0
experiments:
  verdict_rank:
    grid:
      N,T,pi.rank,pi.rho:
      - [8, 250, 2, 0.5]
      - [20, 200, 18, 0.7]
      - [20, 400, 10, 0.6]
      - [30, 400, 27, 0.6]
      - [30, 400, 27, 0.8]
      process:
        own lags:
          gamma:
          - family: diagonal
            value: {from: 0, to: 0.5}
        MA(1) with −0.3:
          ma: [-0.3]
    process:
      pi: {family: autoregressive}
      mix: true
    tests:
    - {method: select_rank, k: 2, label: select_rank}
    - {method: find_relations, reps: 59, label: find_relations}
    reps: 200
    quick_reps: 1
exhibits:
  robustness_relations:
    kind: rank_table
    experiments: [verdict_rank]
    rows: [N, T, pi.rank, pi.rho, process]
    columns: test
    caption: Draws (%) in which the rank is exactly right. Each relation has the coefficient ρ, and select_rank
      has k = 2.
