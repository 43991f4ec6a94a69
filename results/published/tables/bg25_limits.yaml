seed: 0
experiments:
  bg25_limits:
    grid:
      T/N: [5, 10]
      N: [20, 50, 100]
    tests:
    - {method: johansen, label: k = 1}
    - {method: johansen, k: 2, label: k = 2}
    reps: 1000
exhibits:
  bg25_limits:
    kind: limits
    experiments: [bg25_limits]
    caption: 'Three statistics of Johansen''s procedure divided by NT: the simulated mean, and the integral against
      the Wachter law. The design is ours.'
