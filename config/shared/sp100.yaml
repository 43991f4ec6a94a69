# yaml-language-server: $schema=../schema.json
# The S&P100 of BG22, BG25 and BGK.

datasets:
  sp100:
    source: sp100
    title: S&P100 weekly prices
    log: true
    k: [1, 2, 3, 4]
    reps: 1999
    published: >-
      BG22 §6 and BG25 §5.1 do not reject the null of no cointegration. BG25's statistics are
      −0.28, −0.71, −1.07 and −3.84 at k = 1 … 4.
