seed: 0
datasets:
  sp100:
    source: sp100
    title: S&P100 weekly prices
    log: true
    k: [1, 2, 3, 4]
    reps: 1999
exhibits:
  bg22_fig7:
    kind: data_spectra
    datasets: [sp100]
    k: [1]
    caption: The S&P100 spectrum under the Wachter density.
