# yaml-language-server: $schema=schema.json
# Onatski and Wang (2019), Extreme canonical correlations and high-dimensional cointegration analysis.
# Their T is one less than the number of differences, which is our T.

include: [shared/exchange_rates.yaml]

experiments:
  ow19_extremes:
    grid: &pairs
      N,T: [[2, 21], [2, 101], [5, 21], [5, 101], [10, 26], [10, 51], [10, 101], [20, 46], [20, 61], [20, 151],
            [20, 501], [50, 106], [50, 151], [50, 201], [50, 501], [50, 1001],
            [100, 301], [100, 401], [100, 1001], [100, 2001]]
    tests: [&k1 {method: bykhovskaya_gorin, k: 1, label: k = 1}]
    keep: [totals]
    reps: 10000
  ow19_one_relation:
    grid: {<<: *pairs, pi.rho: [0, 0.3, 0.5, 0.6, 0.7, 0.9, 1]}
    process: {pi: {family: autoregressive}}
    tests: [*k1]
    reps: 10000
  ow19_size:
    grid: *pairs
    tests: &bartlett
      - &raw {method: johansen, deterministic: restricted_trend, statistic: max_eig, label: max raw}
      - &max {<<: *raw, correction: onatski_wang, label: max corrected}
      - {<<: *raw, statistic: trace, label: trace raw}
      - &trace {<<: *max, statistic: trace, label: trace corrected}
      - {<<: *trace, correction: johansen_2002, label: trace J02}
      - {<<: *trace, correction: johansen_2005, label: trace JHF05}
    reps: 10000
  ow19_size_t3:
    grid: *pairs
    process: {errors: {law: student_t, df: 3}}
    tests: *bartlett
    reps: 10000
  ow19_size_chi2:
    grid: *pairs
    process: {errors: {law: chi2, df: 1}}
    tests: *bartlett
    reps: 10000
  ow19_power_one:
    grid: &exchange_rates {N: [17], T: [103, 925], pi.rho: [0, 0.3, 0.5, 0.6, 0.7, 0.8, 0.9, 1]}
    process: {pi: {family: autoregressive}}
    tests: [*max]
    reps: 10000
  ow19_power_all:
    grid: *exchange_rates
    process: {pi: {family: autoregressive, rank: all}}
    tests: [*trace]
    reps: 10000

exhibits:
  ow19_fig1: {kind: bartlett, caption: "Three Bartlett factors for the trace statistic."}
  ow19_table1:
    {kind: extremes, experiments: [ow19_extremes], ow19_notation: true,
     caption: "The largest and smallest eigenvalue against the Wachter edges: mean, and 2.5% and 97.5% quantiles."}
  ow19_fig2:
    {kind: mean_eigenvalue, experiments: [ow19_one_relation], ow19_notation: true, x: pi.rho,
     caption: "The mean of λ₁ when one series is an AR(1) with coefficient ρ, for the twenty pairs (p, T) of Table 1. Each line is labelled by c = p/T."}
  ow19_table2:
    {kind: rate_table, experiments: [ow19_size], ow19_notation: true, rows: [p, T], columns: test,
     caption: "False alarms (size, in %) of Johansen's tests with a restricted trend, raw and corrected. Gaussian errors."}
  ow19_table3:
    {kind: rate_table, experiments: [ow19_size_t3], ow19_notation: true, rows: [p, T], columns: test,
     caption: "False alarms (size, in %) of Johansen's tests with a restricted trend, raw and corrected. Student t(3) errors."}
  ow19_table3_inferred:
    kind: higher_critical_value
    reps: 10000
    quick_reps: 20
    caption: >-
      False alarms (size, in %) of the trace tests at p = 50 under Student t(3) errors, at our critical value and at one that is 0.06% higher.
      The paper simulated its value and does not print it. This reading is inferred. It was the only one tried, and is run here on fresh draws.
      Against it, the 0.06% is fitted to the gap, and at paper scale these fresh draws are within the tolerances at our own value too.
      For it, our sizes lie above the paper's in nearly all cells below 100.
  ow19_table3_chi2:
    {kind: rate_table, experiments: [ow19_size_chi2], ow19_notation: true, rows: [p, T], columns: test,
     caption: "False alarms (size, in %) of Johansen's tests with a restricted trend, raw and corrected. Centred χ²(1) errors."}
  ow19_fig3:
    {kind: data_spectra, datasets: [fx_quarterly, fx_weekly], k: [1], cdf: true, ow19_notation: true,
     caption: "Exchange rates: the eigenvalues' cdf and the Wachter cdf. The weekly data are a substitute, so of theirs only c and the edge are compared."}
  ow19_fx_tests:
    {kind: johansen_tests, datasets: [fx_quarterly, fx_weekly],
     caption: "Exchange rates: Johansen's tests of rank 0 with a restricted trend. The weekly data are a substitute, not comparable with OW19's."}
  ow19_fx_inferred:
    kind: noisy_peg
    datasets: [fx_weekly]
    reps: 1000
    quick_reps: 20
    caption: >-
      The weekly statistics when white noise of 0.25% is added to each quote of the schilling, which was pegged to the mark. The paper's
      numbers are held against this as one draw. This reading is inferred: it is the best of 42 that were tried, run here on fresh draws.
      Against it, we have not seen the paper's quotes, the size of the noise comes from monthly means, and one bad quote would do the same.
  ow19_table4:
    {kind: rate_table, experiments: [ow19_power_one, ow19_power_all], ow19_notation: true, rows: [T, test], columns: pi.rho,
     caption: "Power (%) at p = 17: the max-eigenvalue test against one AR(1) series, and the trace test against seventeen."}
  ow19_table4_inferred:
    kind: longer_sample
    reps: 20000
    quick_reps: 100
    caption: >-
      Power (%) in the quarterly rows, with 104 differences in place of 103 and standard normal starting values. This reading is inferred:
      it is the best of 36 that were tried, run here on fresh draws. For it, the corrected statistics of §6 (99.16 for 110.89) imply c = 17/103, and so 104 differences. Against it,
      the text says T = 102 and starts at zero, and the first cell stayed about three standard errors low in the search.
  ow19_fig4:
    {kind: factor_counts, datasets: [fx_quarterly, fx_weekly],
     caption: "Bai's IPC₁ count of factors against the largest count allowed. The weekly data are a substitute."}
  ow19_panic:
    {kind: panic, datasets: [fx_quarterly, fx_weekly], reps: 10000,
     caption: "PANIC with two factors on the exchange rates, and on random walks with the quarterly covariance. The weekly data are a substitute. The last column is an inferred reading, and how many were tried was not recorded. Against it, its critical value is not that of the test which the paper names."}
  ow19_remarks:
    {kind: remarks, reps: 4000, quick_reps: 20, caption: "Two remarks for which the paper shows no exhibit. The designs are ours."}
