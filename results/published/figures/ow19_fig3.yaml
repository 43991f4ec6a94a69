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
  ow19_fig3:
    kind: data_spectra
    datasets: [fx_quarterly, fx_weekly]
    k: [1]
    cdf: true
    ow19_notation: true
    caption: 'Exchange rates: the eigenvalues'' cdf and the Wachter cdf. The weekly data are a substitute, so of
      theirs only c and the edge are compared.'
