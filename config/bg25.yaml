# yaml-language-server: $schema=schema.json
# Bykhovskaya and Gorin (2025), Asymptotics of cointegration tests for high-dimensional VAR(k).

include: [shared/sp100.yaml, shared/crypto.yaml]

experiments:
  bg25_one_spike:
    grid: {N: [150], T: [1501]}   # the classical regression with k = 2 then has 1,500 observations
    process: {drift: 1, gamma: &feedback [{entries: [[1, 2, 0.95]]}], pi: {family: column, value: -0.1}}
    tests: [{method: johansen, k: 2, label: Procedure 1}]
    keep: [spectrum]
    reps: 1
  bg25_size:
    grid: {N: [92], T: [522]}
    tests:
      - &k1 {method: bykhovskaya_gorin, k: 1, label: k = 1}
      - &k2 {method: bykhovskaya_gorin, k: 2, label: k = 2}
      - &k3 {method: bykhovskaya_gorin, k: 3, label: k = 3}
      - &k4 {method: bykhovskaya_gorin, k: 4, label: k = 4}
    reps: 1000000
  bg25_var2:
    grid:
      <<: &hundred {N: [100], T: [500]}
      gamma:
        0.95 E₁₁: &persistent [{entries: [[1, 1, 0.95]]}]
        0.1 E·₁ + 0.95 E₁₂: [{sum: [{family: column, value: 0.1}, {entries: [[1, 2, 0.95]]}]}]
    tests: [*k2]
    reps: 100000
  bg25_var3:
    grid: *hundred
    process: {gamma: [{entries: [[1, 1, 1]]}, {entries: [[1, 1, -0.2222222222222222]]}]}
    tests: [*k3]
    reps: 100000
  bg25_order:
    grid: *hundred
    process: {gamma: *persistent}
    tests: [*k1, *k2, *k3]
    reps: 10000
  bg25_order_spectra:
    grid: *hundred
    process: {gamma: *persistent}
    tests: [*k1, *k2, *k3]
    keep: [spectrum]
    reps: 1
  bg25_var5_spectra:
    grid: {N: [100], T: [3000]}
    process: {gamma: [0, 0, 0, {entries: [[1, 1, 0.9]]}]}
    tests: [*k1, *k2, *k3, *k4, {method: bykhovskaya_gorin, k: 5, label: k = 5}, {method: bykhovskaya_gorin, k: 6, label: k = 6}]
    keep: [spectrum]
    reps: 1
  bg25_full_rank:
    grid: *hundred
    process: {gamma: [0.95]}
    tests: [*k2]
    reps: 100000
  bg25_power:
    grid: *hundred
    process: {gamma: [0], pi: {entries: [[1, 1, -0.95]]}}
    tests: [*k2]
    reps: 100000
  bg25_rank_spectra:
    grid: {N: [150], T: [1500], pi.rank: [5, 50, 150]}
    process: {drift: 1, gamma: *feedback, pi: {family: diagonal, value: -0.8}}
    tests: [*k2]
    keep: [spectrum]
    reps: 1
  bg25_limits:
    grid: {T/N: [5, 10], N: [20, 50, 100]}
    tests: [{method: johansen, label: k = 1}, {method: johansen, k: 2, label: k = 2}]
    reps: 1000
  bg25_power_bound:
    grid: {N: [20], T: [400, 4000], pi.rho: [-0.8, -0.6, -0.4, -0.2, 0, 0.2, 0.4, 0.6, 0.8]}
    process: {pi: {family: autoregressive}}
    tests: [*k1]
    keep: [change]
    reps: 1000
  bg25_sums:
    grid:
      N: [92]
      T: [521]
      process:
        no relation: {}
        one fast relation: {pi: {family: autoregressive, rho: -0.2}}
        ten slower relations: {pi: {family: autoregressive, rho: 0.5, rank: 10}}
      test.r: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
    tests:
      - {method: bykhovskaya_gorin, label: likelihood ratio}
      - {method: bykhovskaya_gorin, statistic: pillai_bartlett, label: Pillai–Bartlett}
      - {method: bykhovskaya_gorin, statistic: hotelling_lawley, label: Hotelling–Lawley}
    size_adjust: {process: no relation}
    reps: 20000
    quick_reps: 100

exhibits:
  bg25_fig1:
    {kind: spectra, experiments: [bg25_one_spike],
     caption: "One spectrum of Johansen's procedure with one cointegrating relation, N = 150, T = 1500, k = 2."}
  bg25_table2:
    {kind: rate_table, experiments: [bg25_size], rows: [N, T], columns: test, caption: "False alarms (size, in %) at each order k."}
  bg25_fig2:
    {kind: densities, experiments: [bg25_var2], panel: gamma,
     caption: "The k = 2 statistic under the null with a low-rank Γ₁, N = 100, T = 500."}
  bg25_fig3:
    {kind: densities, experiments: [bg25_var3],
     caption: "The k = 3 statistic under the null with Γ₁ = E₁₁ and Γ₂ = −(2/9) E₁₁, N = 100, T = 500."}
  bg25_fig4:
    {kind: densities, experiments: [bg25_order], panel: test,
     caption: "The statistic at three orders when the truth is a VAR(2) with Γ₁ = 0.95 E₁₁, N = 100, T = 500."}
  bg25_fig5:
    {kind: spectra, experiments: [bg25_order_spectra], panel: test,
     caption: "Spectra of one draw of that VAR(2), which has no cointegration."}
  bg25_fig6:
    {kind: spectra, experiments: [bg25_var5_spectra], panel: test,
     caption: "Spectra of one draw of a VAR(5) with Γ₄ = 0.9 E₁₁ and no cointegration, N = 100, T = 3000."}
  bg25_fig7:
    {kind: densities, experiments: [bg25_full_rank],
     caption: "The k = 2 statistic under the null with the full-rank Γ₁ = 0.95 I, N = 100, T = 500."}
  bg25_fig8:
    {kind: densities, experiments: [bg25_power],
     caption: "The k = 2 statistic under the alternative Π = −0.95 E₁₁, N = 100, T = 500."}
  bg25_fig9:
    {kind: spectra, experiments: [bg25_rank_spectra], panel: pi.rank,
     caption: "Spectra as the rank of Π grows, N = 150, T = 1500, k = 2."}
  bg25_fig10:
    {kind: data_spectra, datasets: [sp100], k: [1, 2, 3, 4], caption: "S&P100 spectra at k = 1 … 4."}
  bg25_fig11: {kind: series, datasets: [crypto], caption: "Daily log prices of 25 cryptocurrencies."}
  bg25_fig12:
    {kind: data_spectra, datasets: [crypto], k: [1, 2, 3, 4], caption: "Cryptocurrency spectra at k = 1 … 4. Our rule for their fit was changed after the first scores, because it counted the outliers that the paper sets aside."}
  bg25_limits:
    {kind: limits, experiments: [bg25_limits],
     caption: "Three statistics of Johansen's procedure divided by NT: the simulated mean, and the integral against the Wachter law. The design is ours."}
  bg25_power_bound:
    {kind: power_bound, experiments: [bg25_power_bound], x: pi.rho, panel: T,
     caption: "The lower bound and the simulated λ₁ at N = 20: medians, and 5% to 95% bands. The design is ours."}
  bg25_sums_size:
    {kind: rates, experiments: [bg25_sums], x: test.r, hue: test, panel: process, xlabel: eigenvalues summed r,
     caption: "Rejections by the asymptotic p-value at the S&P100's N = 92 and T = 521. The first panel is the size, which is scored only for the likelihood ratio. A relation is an AR(1) with the coefficient −0.2 if fast, and 0.5 if slower. The design is ours."}
  bg25_sums_power:
    {kind: rates, experiments: [bg25_sums], measure: adjusted_rate, x: test.r, hue: test, panel: process, xlabel: eigenvalues summed r,
     caption: "The same draws with each test's size brought to 5%, as a simulated p-value does. The design is ours."}
  bg25_remarks:
    {kind: remarks, reps: 4000, quick_reps: 20, caption: "Two results for which the paper shows no exhibit. The designs are ours."}
