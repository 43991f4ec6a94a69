seed: 0
experiments:
  tutorial_size:
    grid:
      N: [2, 5, 10, 15, 20, 25, 30, 35, 40, 50, 60, 80, 100]
      T: [500]
    tests:
    - {method: johansen, deterministic: restricted_trend, label: Johansen's trace test}
    - {method: bykhovskaya_gorin, label: Bykhovskaya and Gorin's test}
    reps: 5000
exhibits:
  tutorial_size:
    kind: rates
    experiments: [tutorial_size]
    x: N
    hue: test
    size: true
    colours: {Bykhovskaya and Gorin's test: 0, Johansen's trace test: 4}
    caption: How often each test finds cointegration among N independent random walks, which have none. T = 500,
      and the level is 5%.
