seed: 0
experiments:
  rank_selection_break:
    grid:
      N: [25]
      T: [729]
      pi.rank: [0, 1, 3, 5]
    process:
      volatility: {model: break, at: 0.5, ratio: 0.3333333333333333}
      pi: {family: autoregressive, rho: 0}
    tests:
    - {method: select_rank, label: asymptotic}
    - {method: select_rank, pvalue: wild, reps: 59, label: wild}
    reps: 500
exhibits:
  robustness_rank_break:
    kind: rank_counts
    experiments: [rank_selection_break]
    panel: test
    caption: The selected rank (% of draws) when volatility falls to a third halfway, N = 25, T = 729.
