seed: 0
datasets:
  crypto:
    source: crypto
    title: Daily prices of 25 cryptocurrencies
    log: true
    k: [1, 2, 3, 4]
    reps: 9999
    published: BG25 §5.2 rejects the null of no cointegration with p < 0.01 for each of k = 1 … 4, and counts about
      three eigenvalues beyond the Wachter law.
exhibits:
  bg25_fig12:
    kind: data_spectra
    datasets: [crypto]
    k: [1, 2, 3, 4]
    caption: Cryptocurrency spectra at k = 1 … 4. Our rule for their fit was changed after the first scores, because
      it counted the outliers that the paper sets aside.
