seed: 0
experiments:
  bg25_rank_spectra:
    grid:
      N: [150]
      T: [1500]
      pi.rank: [5, 50, 150]
    process:
      drift: 1
      gamma:
      - entries:
        - [1, 2, 0.95]
      pi: {family: diagonal, value: -0.8}
    tests:
    - {method: bykhovskaya_gorin, k: 2, label: k = 2}
    keep: [spectrum]
    reps: 1
exhibits:
  bg25_fig9:
    kind: spectra
    experiments: [bg25_rank_spectra]
    panel: pi.rank
    caption: Spectra as the rank of Π grows, N = 150, T = 1500, k = 2.
