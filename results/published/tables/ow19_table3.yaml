seed: 0
experiments:
  ow19_size_t3:
    grid:
      N,T:
      - [2, 21]
      - [2, 101]
      - [5, 21]
      - [5, 101]
      - [10, 26]
      - [10, 51]
      - [10, 101]
      - [20, 46]
      - [20, 61]
      - [20, 151]
      - [20, 501]
      - [50, 106]
      - [50, 151]
      - [50, 201]
      - [50, 501]
      - [50, 1001]
      - [100, 301]
      - [100, 401]
      - [100, 1001]
      - [100, 2001]
    process:
      errors: {law: student_t, df: 3}
    tests:
    - {method: johansen, deterministic: restricted_trend, statistic: max_eig, label: max raw}
    - {method: johansen, deterministic: restricted_trend, statistic: max_eig, label: max corrected, correction: onatski_wang}
    - {method: johansen, deterministic: restricted_trend, statistic: trace, label: trace raw}
    - {method: johansen, deterministic: restricted_trend, statistic: trace, label: trace corrected, correction: onatski_wang}
    - {method: johansen, deterministic: restricted_trend, statistic: trace, label: trace J02, correction: johansen_2002}
    - {method: johansen, deterministic: restricted_trend, statistic: trace, label: trace JHF05, correction: johansen_2005}
    reps: 10000
exhibits:
  ow19_table3:
    kind: rate_table
    experiments: [ow19_size_t3]
    ow19_notation: true
    rows: [p, T]
    columns: test
    caption: False alarms (size, in %) of Johansen's tests with a restricted trend, raw and corrected. Student t(3)
      errors.
