seed: 0
experiments:
  verdict_placebos:
    grid:
      placebo,N,T:
      - [sp100, 92, 521]
      - [crypto, 25, 729]
      - [us_macro, 10, 202]
      - [fx_quarterly, 17, 103]
      - [fx_weekly, 17, 924]
    tests:
    - {method: bykhovskaya_gorin, label: published}
    - {method: bykhovskaya_gorin, pvalue: wild, reps: 39, label: wild}
    - {method: robust_test, reps: 39, label: robust}
    - {method: scan_pairs, reps: 39, label: any pair}
    reps: 300
    quick_reps: 3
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
  us_macro:
    source: us_macro
    title: US macroeconomic series
    log: true
    k: [1, 2, 3, 4]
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
  robustness_placebos:
    kind: rate_table
    experiments: [verdict_placebos]
    rows: [placebo, N, T]
    columns: test
    caption: Rejections (%) on placebos of five real panels, which have no relation between their series. The published
      test and our wild bootstrap of it have k = 1.
