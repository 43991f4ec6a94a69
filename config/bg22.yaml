# yaml-language-server: $schema=schema.json
# Bykhovskaya and Gorin (2022), Cointegration in large VARs.

include: [shared/sp100.yaml, shared/airy_points.yaml]

experiments:
  bg22_small_samples:
    grid: {N: [5, 6, 7, 8, 9, 10], T: [30]}
    tests: [{method: bykhovskaya_gorin, finite_sample: true, label: BG}]
    reps: 1000000
  bg22_small_johansen:
    grid: {N: [5, 6, 7, 8, 9, 10], T: [30]}
    tests: [{method: johansen, label: LR}, {method: johansen, correction: reinsel_ahn, label: RALR}]
    reps: 100000
  bg22_size:
    grid: &sizes {T/N: [4, 5, 6, 10], N: [5, 10, 15, 20, 30, 40, 60, 80, 100]}
    tests:
      - {method: bykhovskaya_gorin, finite_sample: true, label: corrected}
      - {method: bykhovskaya_gorin, label: plain}
    reps: 20000
  bg22_power_asymmetric:
    grid: *sizes
    process: {pi: {family: random_rank_one}}
    tests: &recommended [{method: bykhovskaya_gorin, finite_sample: auto, label: BG}]
    reps: 5000
  bg22_power_symmetric:
    grid: {N: [100], T/N: [4, 5, 6, 10], pi.lambda: &lambdas [0, 0.2, 0.4, 0.6, 0.8, 1, 1.2, 1.4, 1.6, 1.8, 2]}
    process: {pi: {family: random_symmetric}}
    tests: *recommended
    reps: 2000
  bg22_initial_condition:
    grid: {N: [100], T/N: [5, 10], x0.std: [0, 1, 5, 10], pi.lambda: *lambdas}
    process: {pi: {family: random_symmetric}}
    tests: *recommended
    reps: 2000
  bg22_detrending:
    grid: &hundred {N: [100], T: [500]}
    tests:
      - {method: bykhovskaya_gorin, finite_sample: true, detrend: false, demean: false, label: neither}
      - {method: bykhovskaya_gorin, finite_sample: true, detrend: false, label: demeaned}
      - {method: bykhovskaya_gorin, finite_sample: true, label: detrended and demeaned}
    reps: 50000
  bg22_var2:
    grid:
      <<: *hundred
      gamma: {"0": [0], 0.5 E₁₁: [{entries: [[1, 1, 0.5]]}], 0.5 E₁₂: [{entries: [[1, 2, 0.5]]}]}
    tests: *recommended
    reps: 10000
  bg22_error_laws:
    grid: {N: [300], T: [900], errors.law: [gaussian, uniform, three_point, normal_product, cauchy]}
    tests: *recommended
    reps: 2000
  bg22_white_noise:
    grid:
      N,T: [[20, 100], [100, 1000]]
      pi:
        white noise: -1
        one AR(1) with 0.5: {sum: [-1, {entries: [[1, 1, 0.5]]}]}
        one random walk: {sum: [-1, {entries: [[1, 1, 1]]}]}
    tests: [{method: white_noise, label: asymptotic}, {method: white_noise, pvalue: simulated, label: simulated}]
    reps: 4000

ensembles:
  goe: {size: 200, corner: 200, debias: false, reps: 100000}

exhibits:
  bg22_fig1:
    {kind: airy_densities, ensemble: goe, r: [1, 2, 3],
     caption: "Densities of the sum of the r largest Airy₁ points: exact, and from 200 × 200 GOE matrices."}
  bg22_table1:
    {kind: airy_quantiles, ensemble: tridiagonal, r: [1, 2, 3], probabilities: [0.9, 0.95, 0.975, 0.99],
     caption: "Quantiles of the sum of the r largest Airy₁ points. Ours are exact; the files add a simulated check."}
  bg22_table2:
    {kind: rate_table, experiments: [bg22_small_samples, bg22_small_johansen], rows: [N], columns: test,
     caption: "False alarms (size, in %) at T = 30: the BG test with the 2/N shifts, Johansen's trace test with a constant (LR), and its Reinsel–Ahn correction (RALR)."}
  bg22_table2_inferred:
    kind: quoted_sizes
    reps: 100000
    caption: >-
      False alarms (size, in %) of Johansen's trace test (LR) and its Reinsel–Ahn correction (RALR), with no deterministic terms, 29 differences,
      the multipliers 30 and 30 − N, and a burn-in of 50 dates. The paper quotes these columns and states no conventions.
      This reading is inferred: it is the best of 93 that were tried, run here on fresh draws. Against it, the burn-in is merely fitted,
      and a cell still misses: LR at N = 10 in the search, and RALR at N = 8 in our paper-scale run.
  bg22_fig2:
    {kind: rates, experiments: [bg22_size], test: corrected, x: N, hue: T/N, size: true,
     caption: "False alarms (size) against N, with the 2/N shifts. The grid and the number of draws are ours."}
  bg22_fig3:
    {kind: rates, experiments: [bg22_size], test: plain, x: N, hue: T/N, size: true,
     caption: "False alarms (size) against N without the shifts, from the same draws. The grid and the number of draws are ours."}
  bg22_fig4:
    {kind: rates, experiments: [bg22_power_asymmetric], x: N, hue: T/N,
     caption: "Power against Π = uv′ for random unit vectors, with the shifts where T/N < 6. The grid and the number of draws are ours."}
  bg22_fig5:
    {kind: rates, experiments: [bg22_power_symmetric], x: pi.lambda, hue: T/N,
     caption: "Power against Π = −λvv′ at N = 100. The grid and the number of draws are ours."}
  bg22_fig6:
    {kind: rates, experiments: [bg22_initial_condition], x: pi.lambda, hue: x0.std, panel: T/N,
     caption: "Power against Π = −λvv′ at N = 100 when X₀ is random. The grid and the number of draws are ours."}
  bg22_fig7:
    {kind: data_spectra, datasets: [sp100], k: [1], caption: "The S&P100 spectrum under the Wachter density."}
  bg22_fig8:
    {kind: densities, experiments: [bg22_detrending], panel: test,
     caption: "The rescaled statistic without and with demeaning and detrending, N = 100, T = 500."}
  bg22_fig9:
    {kind: densities, experiments: [bg22_detrending], hue: test, centre: true,
     caption: "The same three densities together: as they are, and with their means removed."}
  bg22_fig10:
    {kind: densities, experiments: [bg22_var2], hue: gamma, panel: gamma, baseline: true, colours: {Γ₁ = 0.5 E₁₂: 2},
     caption: "The k = 1 statistic on VAR(1) data (Γ₁ = 0) and on VAR(2) data, N = 100, T = 500."}
  bg22_nongaussian:
    {kind: densities, experiments: [bg22_error_laws], panel: errors.law,
     caption: "The statistic under five error laws, N = 300, T = 900. The number of draws is ours."}
  bg22_white_noise:
    {kind: rate_table, experiments: [bg22_white_noise], rows: [N, T, pi], columns: test,
     caption: "Size and power (%) of the white-noise test. The design is ours."}
  bg22_remarks:
    {kind: remarks, reps: 4000, quick_reps: 20, caption: "Three remarks for which the paper shows no exhibit. The designs are ours."}
