# yaml-language-server: $schema=../schema.json
# The cryptocurrencies of BG25.

datasets:
  crypto:
    source: crypto
    title: Daily prices of 25 cryptocurrencies
    log: true
    k: [1, 2, 3, 4]
    reps: 9999
    published: >-
      BG25 §5.2 rejects the null of no cointegration with p < 0.01 for each of k = 1 … 4,
      and counts about three eigenvalues beyond the Wachter law.
