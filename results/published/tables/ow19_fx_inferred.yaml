seed: 0
datasets:
  fx_weekly:
    source: fx_weekly
    title: Weekly exchange rates (BIS substitute)
    log: true
    k: [1, 2, 3, 4]
exhibits:
  ow19_fx_inferred:
    kind: noisy_peg
    datasets: [fx_weekly]
    reps: 1000
    quick_reps: 20
    caption: 'The weekly statistics when white noise of 0.25% is added to each quote of the schilling, which was
      pegged to the mark. The paper''s numbers are held against this as one draw. This reading is inferred: it is
      the best of 42 that were tried, run here on fresh draws. Against it, we have not seen the paper''s quotes,
      the size of the noise comes from monthly means, and one bad quote would do the same.'
