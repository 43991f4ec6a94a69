seed: 0
experiments:
  bg22_white_noise:
    grid:
      N,T:
      - [20, 100]
      - [100, 1000]
      pi:
        white noise: -1
        one AR(1) with 0.5:
          sum:
          - -1
          - entries:
            - [1, 1, 0.5]
        one random walk:
          sum:
          - -1
          - entries:
            - [1, 1, 1]
    tests:
    - {method: white_noise, label: asymptotic}
    - {method: white_noise, pvalue: simulated, label: simulated}
    reps: 4000
exhibits:
  bg22_white_noise:
    kind: rate_table
    experiments: [bg22_white_noise]
    rows: [N, T, pi]
    columns: test
    caption: Size and power (%) of the white-noise test. The design is ours.
