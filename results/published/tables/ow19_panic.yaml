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
  ow19_panic:
    kind: panic
    datasets: [fx_quarterly, fx_weekly]
    reps: 10000
    caption: PANIC with two factors on the exchange rates, and on random walks with the quarterly covariance. The
      weekly data are a substitute. The last column is an inferred reading, and how many were tried was not recorded.
      Against it, its critical value is not that of the test which the paper names.
