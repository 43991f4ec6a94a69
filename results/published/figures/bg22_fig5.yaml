seed: 0
experiments:
  bg22_power_symmetric:
    grid:
      N: [100]
      T/N: [4, 5, 6, 10]
      pi.lambda: [0, 0.2, 0.4, 0.6, 0.8, 1, 1.2, 1.4, 1.6, 1.8, 2]
    process:
      pi: {family: random_symmetric}
    tests:
    - {method: bykhovskaya_gorin, finite_sample: auto, label: BG}
    reps: 2000
exhibits:
  bg22_fig5:
    kind: rates
    experiments: [bg22_power_symmetric]
    x: pi.lambda
    hue: T/N
    caption: Power against Π = −λvv′ at N = 100. The grid and the number of draws are ours.
