seed: 0
experiments:
  bg22_small_samples:
    grid:
      N: [5, 6, 7, 8, 9, 10]
      T: [30]
    tests:
    - {method: bykhovskaya_gorin, finite_sample: true, label: BG}
    reps: 1000000
  bg22_small_johansen:
    grid:
      N: [5, 6, 7, 8, 9, 10]
      T: [30]
    tests:
    - {method: johansen, label: LR}
    - {method: johansen, correction: reinsel_ahn, label: RALR}
    reps: 100000
exhibits:
  bg22_table2:
    kind: rate_table
    experiments: [bg22_small_samples, bg22_small_johansen]
    rows: [N]
    columns: test
    caption: 'False alarms (size, in %) at T = 30: the BG test with the 2/N shifts, Johansen''s trace test with
      a constant (LR), and its Reinsel–Ahn correction (RALR).'
