seed: 0
datasets:
  sp100:
    source: sp100
    title: S&P100 weekly prices
    log: true
    k: [1, 2, 3, 4]
    reps: 1999
exhibits:
  bg25_fig10:
    kind: data_spectra
    datasets: [sp100]
    k: [1, 2, 3, 4]
    caption: S&P100 spectra at k = 1 … 4.
