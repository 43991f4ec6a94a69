seed: 0
experiments:
  bg22_initial_condition:
    grid:
      N: [100]
      T/N: [5, 10]
      x0.std: [0, 1, 5, 10]
      pi.lambda: [0, 0.2, 0.4, 0.6, 0.8, 1, 1.2, 1.4, 1.6, 1.8, 2]
    process:
      pi: {family: random_symmetric}
    tests:
    - {method: bykhovskaya_gorin, finite_sample: auto, label: BG}
    reps: 2000
exhibits:
  bg22_fig6:
    kind: rates
    experiments: [bg22_initial_condition]
    x: pi.lambda
    hue: x0.std
    panel: T/N
    caption: Power against Π = −λvv′ at N = 100 when X₀ is random. The grid and the number of draws are ours.
