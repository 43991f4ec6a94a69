seed: 0
experiments:
  bg25_one_spike:
    grid:
      N: [150]
      T: [1501]
    process:
      drift: 1
      gamma:
      - entries:
        - [1, 2, 0.95]
      pi: {family: column, value: -0.1}
    tests:
    - {method: johansen, k: 2, label: Procedure 1}
    keep: [spectrum]
    reps: 1
exhibits:
  bg25_fig1:
    kind: spectra
    experiments: [bg25_one_spike]
    caption: One spectrum of Johansen's procedure with one cointegrating relation, N = 150, T = 1500, k = 2.
