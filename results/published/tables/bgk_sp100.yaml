seed: 0
datasets:
  sp100:
    source: sp100
    title: S&P100 weekly prices
    log: true
    k: [1, 2, 3, 4]
    reps: 1999
    published: BG22 §6 and BG25 §5.1 do not reject the null of no cointegration. BG25's statistics are −0.28, −0.71,
      −1.07 and −3.84 at k = 1 … 4.
exhibits:
  bgk_sp100:
    kind: statistics
    datasets: [sp100]
    k: [1]
    r: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
    probabilities: [0.9, 0.95, 0.97, 0.99]
    r_seed: 333
    caption: 'S&P100 at k = 1: critical values, statistics and p-values for r = 1 … 10. The last column repeats
      the paper''s 1,000 draws with R''s random numbers. From about r = 6 on, the asymptotic p-values are too small.'
