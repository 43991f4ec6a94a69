seed: 0
datasets:
  fx_quarterly:
    source: fx_quarterly
    title: Quarterly exchange rates
    log: true
    k: [1, 2]
  fx_weekly:
    source: fx_weekly
    title: Weekly exchange rates (BIS substitute)
    log: true
    k: [1, 2, 3, 4]
exhibits:
  ow19_fig4:
    kind: factor_counts
    datasets: [fx_quarterly, fx_weekly]
    caption: Bai's IPC₁ count of factors against the largest count allowed. The weekly data are a substitute.
