seed: 0
experiments:
  bg22_size:
    grid:
      T/N: [4, 5, 6, 10]
      N: [5, 10, 15, 20, 30, 40, 60, 80, 100]
    tests:
    - {method: bykhovskaya_gorin, finite_sample: true, label: corrected}
    - {method: bykhovskaya_gorin, label: plain}
    reps: 20000
exhibits:
  bg22_fig3:
    kind: rates
    experiments: [bg22_size]
    test: plain
    x: N
    hue: T/N
    size: true
    caption: False alarms (size) against N without the shifts, from the same draws. The grid and the number of draws
      are ours.
