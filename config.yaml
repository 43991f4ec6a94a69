# Add your own experiments and data sets here, or in a second file passed with --configfile.
# docs/experiments.md and docs/your-data.md list every key.

scale: paper          # or quick: fewer replications, the same exhibits
seed: 0               # the master seed of every simulation
require_data: false   # at quick scale, fail when a data set cannot be downloaded
shard_seconds: 60     # the estimated length of one simulation job

datasets:
  # mine: {path: my_prices.csv, log: true, k: [1, 2]}
  sp100: {source: sp100, title: S&P100 weekly prices, log: true, k: [1, 2, 3, 4], reps: 9999}
  crypto:
    source: crypto
    title: Daily prices of 25 cryptocurrencies
    log: true
    k: [1, 2, 3, 4]
    reps: 9999
    published: >-
      BG25 §5.2 rejects the null of no cointegration with p < 0.01 for each of k = 1 … 4,
      and counts about three eigenvalues beyond the Wachter law.
  fx_quarterly: {source: fx_quarterly, title: Quarterly exchange rates, log: true, k: [1, 2]}
  fx_weekly: {source: fx_weekly, title: Weekly exchange rates (BIS substitute), log: true, k: [1, 2, 3, 4]}
  us_macro: {source: us_macro, title: US macroeconomic series, log: true, k: [1, 2, 3, 4]}
  simulated_var2: {source: simulated_var2, title: BGK's VAR(2) example (simulated), k: [1, 2, 3], reps: 199}

experiments:
  # heavy_tails:
  #   grid: {N: [20, 40], T: [300]}
  #   process: {errors: {law: student_t, df: 3}}
  #   tests: [{method: bykhovskaya_gorin, k: 2}]
  #   reps: 2000

  # BG22 ------------------------------------------------------------------------------------------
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

  # BG25 ------------------------------------------------------------------------------------------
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
      <<: *hundred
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

  # OW19. Their T is one less than the number of differences, which is our T. -----------------------
  ow19_extremes:
    grid: &pairs
      N,T: [[2, 21], [2, 101], [5, 21], [5, 101], [10, 26], [10, 51], [10, 101], [20, 46], [20, 61], [20, 151],
            [20, 501], [50, 106], [50, 151], [50, 201], [50, 501], [50, 1001],
            [100, 301], [100, 401], [100, 1001], [100, 2001]]
    tests: [*k1]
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

  # Beyond the papers -------------------------------------------------------------------------------
  robustness:
    grid:
      N: [25]
      T: [250]
      process:
        Gaussian: {}
        t(3): {errors: {law: student_t, df: 3}}
        GARCH, own: {volatility: {model: garch, alpha: 0.1, beta: 0.85, common: false}}
        GARCH, common: {volatility: {model: garch, alpha: 0.1, beta: 0.85}}
        stochastic volatility: {volatility: {model: stochastic, persistence: 0.95, std: 0.5}}
        variance break: &break {volatility: {model: break, at: 0.5, ratio: 0.3333333333333333}}
        rank-one Γ₁: {gamma: [{entries: [[2, 2, 0.5]]}]}
        rank-one Γ₁ and break: {<<: *break, gamma: [{entries: [[2, 2, 0.5]]}]}
      pi.rho: [1, 0.2]
    process: {pi: {family: autoregressive}}
    tests: &three_pvalues
      - {method: bykhovskaya_gorin, k: process, label: asymptotic}
      - {method: bykhovskaya_gorin, k: process, pvalue: simulated, label: simulated}
      - {method: bykhovskaya_gorin, k: process, pvalue: wild, reps: 99, label: wild}
    reps: 2000
  robustness_limits:
    grid:
      N: [25]
      T: [250]
      process:
        skewed, χ²(1): {errors: {law: chi2, df: 1}}
        Cauchy: {errors: {law: cauchy}}
        early break to a tenth: {volatility: {model: break, at: 0.1, ratio: 0.1}}
        persistent rank-one Γ₁: {gamma: *persistent}
        full-rank Γ₁ = 0.3 I: {gamma: [0.3]}
        full-rank Γ₁ = 0.8 I: {gamma: [0.8]}
    tests: [{method: bykhovskaya_gorin, k: 1, pvalue: wild, reps: 99, label: "wild, k = 1"},
            {method: bykhovskaya_gorin, k: 2, pvalue: wild, reps: 99, label: "wild, k = 2"}]
    reps: 1000
  variance_break:
    grid: {N: [25], T: [729], pi.rho: [1, 0.5]}
    process: {<<: *break, pi: {family: autoregressive}}
    tests: *three_pvalues
    reps: 2000
  rank_selection:
    grid: {"N,T": [[25, 729], [50, 500]], pi.rho: [0, 0.7], pi.rank: [0, 1, 3, 5]}
    process: {pi: {family: autoregressive}}
    tests: [{method: select_rank, label: asymptotic}]
    reps: 2000
  rank_selection_break:
    grid: {N: [25], T: [729], pi.rank: [0, 1, 3, 5]}
    process: {<<: *break, pi: {family: autoregressive, rho: 0}}
    tests: [{method: select_rank, label: asymptotic}, {method: select_rank, pvalue: wild, reps: 59, label: wild}]
    reps: 500
