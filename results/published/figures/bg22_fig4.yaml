seed: 0
experiments:
  bg22_power_asymmetric:
    grid:
      T/N: [4, 5, 6, 10]
      N: [5, 10, 15, 20, 30, 40, 60, 80, 100]
    process:
      pi: {family: random_rank_one}
    tests:
    - {method: bykhovskaya_gorin, finite_sample: auto, label: BG}
    reps: 5000
exhibits:
  bg22_fig4:
    kind: rates
    experiments: [bg22_power_asymmetric]
    x: N
    hue: T/N
    caption: Power against Π = uv′ for random unit vectors, with the shifts where T/N < 6. The grid and the number
      of draws are ours.
