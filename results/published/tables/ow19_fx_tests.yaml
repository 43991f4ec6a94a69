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
  ow19_fx_tests:
    kind: johansen_tests
    datasets: [fx_quarterly, fx_weekly]
    caption: 'Exchange rates: Johansen''s tests of rank 0 with a restricted trend. The weekly data are a substitute,
      not comparable with OW19''s.'
