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
  crypto:
    source: crypto
    title: Daily prices of 25 cryptocurrencies
    log: true
    k: [1, 2, 3, 4]
    reps: 9999
    published: BG25 §5.2 rejects the null of no cointegration with p < 0.01 for each of k = 1 … 4, and counts about
      three eigenvalues beyond the Wachter law.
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
  robustness_applications:
    kind: verdicts
    datasets: [sp100, crypto, fx_quarterly, fx_weekly]
    caption: 'The papers'' three applications: p-values of the published test at k = 1, our wild bootstrap of it
      and our robust test, and what the scan finds. The weekly exchange rates are a substitute.'
