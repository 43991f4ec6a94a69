# Add your own experiments and data sets here, or in a second file passed with --configfile.
# docs/experiments.md and docs/your-data.md list every key.

scale: paper          # or quick: fewer replications, the same exhibits
seed: 0               # the master seed of every simulation
require_data: false   # at quick scale, fail when a data set cannot be downloaded
shard_seconds: 60     # the estimated length of one simulation job
# only: [bg22]        # run just these experiments, data sets, exhibits or notebooks

datasets:
  # mine: {path: my_prices.csv, log: true, k: [1, 2]}
  # late_crypto: {source: crypto, start: 2018-07, log: true}
  sp100:
    source: sp100
    title: S&P100 weekly prices
    log: true
    k: [1, 2, 3, 4]
    reps: 1999
    published: >-
      BG22 §6 and BG25 §5.1 do not reject the null of no cointegration. BG25's statistics are
      −0.28, −0.71, −1.07 and −3.84 at k = 1 … 4.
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
  energy_curves: {source: energy_curves, title: Five curves of energy futures, log: true, k: [2], holdout: 0.3, reps: 199}
  fed_yields: {source: fed_yields, title: US Treasury yields, k: [2], holdout: 0.3}
  us_macro: {source: us_macro, title: US macroeconomic series, log: true, k: [1, 2, 3, 4]}
  simulated_var2: {source: simulated_var2, title: BGK's VAR(2) example (simulated), k: [2, 1, 3], reps: 199}

experiments:
  # heavy_tails:
  #   grid: {N: [20, 40], T: [300]}
  #   process: {errors: {law: student_t, df: 3}}
  #   tests: [{method: bykhovskaya_gorin, k: 2}]
  #   reps: 2000

  tutorial_size:
    grid: {N: [2, 5, 10, 15, 20, 25, 30, 35, 40, 50, 60, 80, 100], T: [500]}
    tests:
      - {method: johansen, deterministic: restricted_trend, label: Johansen's trace test}
      - {method: bykhovskaya_gorin, label: Bykhovskaya and Gorin's test}
    reps: 5000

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

  # Our robust test and scan of pairs. Their bootstraps are slow, so a quick run makes very few draws.
  verdict_nulls:
    grid:
      N,T: [[25, 250], [50, 500]]
      process: &nulls
        independent Gaussian: {}
        variance break: *break
        Γ₁ = 0.3 I: {gamma: [0.3]}
        Γ₁ = 0.8 I: {gamma: [0.8]}
        Γ₁ = 0.5 I and break: {<<: *break, gamma: [0.5]}
        Γ₁ = 0.95 E₁₁: {gamma: *persistent}
        own AR(1), correlated shocks:
          {gamma: [{family: diagonal, value: {from: -0.2, to: 0.8}}], covariance: {family: equicorrelated, rho: 0.5}}
        own AR(1), mixed: &mixed {gamma: [{family: diagonal, value: {from: 0, to: 0.7}}], mix: true}
        factors and own AR(1): {gamma: [{family: diagonal, value: {from: 0, to: 0.5}}], factors: {count: 3, rho: 0.5}}
        time averages: {average: 20}
        MA(1) with −0.3: {ma: [-0.3]}
        dense Γ₁: {gamma: [{family: random_dense, radius: 0.4}]}
    tests: &verdicts
      - &published {method: bykhovskaya_gorin, label: published}
      - &wild {method: bykhovskaya_gorin, pvalue: wild, reps: 39, label: wild}
      - &robust {method: robust_test, reps: 39, label: robust}
    reps: 1000
    quick_reps: 2
  verdict_nulls_lags:
    grid: {"N,T": [[25, 250], [50, 500]], process: *nulls}
    tests: [{method: bykhovskaya_gorin, k: 2, label: "published, k = 2"}, {method: bykhovskaya_gorin, k: 4, label: "published, k = 4"}]
    reps: 1000
    quick_reps: 2
  verdict_figure4:
    grid: {N: [5, 10, 20, 25, 30, 40], T/N: [5, 10]}
    process: {pi: {family: random_rank_one}}
    tests: *verdicts
    reps: 500
    quick_reps: 3
  verdict_pair_nulls:
    grid: {"N,T": [[50, 500], [100, 80]], process: *nulls}
    tests: [&scan {method: scan_pairs, reps: 39, label: any pair}]
    reps: 300
    quick_reps: 1
  verdict_hard:
    grid:
      N: [2, 3, 25]
      T: [250]
      process:
        independent Gaussian: {}
        own AR(1), mixed: *mixed
        stochastic volatility: {volatility: {model: stochastic, persistence: 0.95, std: 0.5}}
        Cauchy: {errors: {law: cauchy}}
        outliers: {outliers: {share: 0.004, std: 10}}
        fixed seasons: {seasonal: {period: 12, std: 1.5}, gamma: [0.3]}
        drifting seasons: {gamma: [0, 0, 0, 0.6]}
        MA(1) with −0.6: {ma: [-0.6]}
        dense MA(1): {ma: [{family: random_dense, radius: 0.4}]}
        one combination bounces: {gamma: [{family: random_symmetric, lambda: 0.6}]}
        a very persistent factor: {factors: {count: 1, rho: 0.99, std: 0.5}}
        smoothed and persistent: {gamma: [0.9], ma: [1, 1], covariance: {family: equicorrelated, rho: 0.5}}
    tests: [*published, *wild, *robust, *scan]
    reps: 400
    quick_reps: 2
  verdict_power:
    grid: {N: [25], T: [250], pi.rho: [0.2, 0.3, 0.4, 0.5, 0.6, 0.8]}
    process: {pi: {family: autoregressive}, mix: true}
    tests: *verdicts
    reps: 500
    quick_reps: 5
  verdict_rank:
    grid:
      N,T,pi.rank,pi.rho: [[8, 250, 2, 0.5], [20, 400, 10, 0.6], [30, 400, 27, 0.6], [30, 400, 27, 0.8]]
      process:
        own lags: {gamma: [{family: diagonal, value: {from: 0, to: 0.5}}]}
        MA(1) with −0.3: {ma: [-0.3]}
    process: {pi: {family: autoregressive}, mix: true}
    tests: [{method: select_rank, k: 2, label: select_rank}, {method: find_relations, reps: 59, label: find_relations}]
    reps: 200
    quick_reps: 1
  verdict_basket_nulls:
    grid: {N: [25], T: [250], process: *nulls}
    tests: [{method: scan_baskets, reps: 39, label: any basket}]
    reps: 300
    quick_reps: 1
  verdict_one_pair:
    grid: {N: [50], T: [500], pi.rho: [0.2, 0.5, 0.8, 0.85, 0.9, 0.95]}
    process: {pi: {family: pair}}
    tests: [*published, *wild, *robust, *scan]
    reps: 200
    quick_reps: 2
  verdict_only_two:
    grid: {N: [2], T: [200], pi.rho: [0.6, 0.7, 0.8, 0.85, 0.9, 0.95, 1]}
    process: {pi: {family: pair}}
    tests: [{method: johansen, deterministic: restricted_trend, label: Johansen}, *robust, *scan]
    reps: 400
    quick_reps: 5
  verdict_placebos:
    grid:
      placebo,N,T: [[sp100, 92, 521], [crypto, 25, 729], [us_macro, 10, 202], [fx_quarterly, 17, 103], [fx_weekly, 17, 924]]
    tests: [*published, *wild, *robust, *scan]
    reps: 300
    quick_reps: 3

# The race of the field's methods, on the same draws. docs/league.md explains it, and how to add your own.
league:
  sizes: [[5, 100], [20, 200], [50, 500]]   # N and T
  reps: 200
  quick_reps: 1
  designs:
    # The first null gives the critical values for size adjustment, unless a design is listed here without its pi.
    Gaussian: {}
    correlated: {mix: true}
    own lags: &own_lags {gamma: [{family: diagonal, value: {from: 0, to: 0.5}}], mix: true}
    MA(−0.6): {ma: [-0.6]}
    variance break: *break
    t(3) and GARCH: {errors: {law: student_t, df: 3}, volatility: {model: garch, alpha: 0.1, beta: 0.85}}
    trend break: {breaks: {at: 0.5, trend: {std: 0.3}}}
    long memory: {fractional: {d: 0.8}}
    S&P100 placebo: {placebo: sp100}
    crypto placebo: {placebo: crypto, most_series: 25}
    BG22 Figure 4: {pi: {family: random_rank_one}}
    BG22 Figure 5: {pi: {family: random_symmetric, lambda: 1}}
    hidden relation: {pi: {family: autoregressive, rho: 0.5}, mix: true}
    one pair: {pi: {family: pair, rho: 0.8}}
    rank 2: {pi: {family: autoregressive, rho: 0.5, rank: 2}, mix: true}
    rank N − 2: {pi: &high {family: autoregressive, rho: 0.7, rank: N-2}, mix: true}
    rank N − 2 with lags: {<<: *own_lags, pi: *high}
  methods:
    # mine: {function: "my_code.py:my_test"}
    bg1:
      {method: bykhovskaya_gorin, label: Bykhovskaya–Gorin (k = 1), about: The published test. Its tables reproduce.}
    bg2:
      {method: bykhovskaya_gorin, k: 2, label: Bykhovskaya–Gorin (k = 2), about: The same in a VAR(2).}
    wild:
      {method: bykhovskaya_gorin, pvalue: wild, reps: 99, label: wild Bykhovskaya–Gorin (ours),
       about: The published statistic at k = 1 with our bootstrap.}
    select_rank:
      {method: select_rank, label: select_rank (ours), about: The published test applied rank by rank.}
    find_relations:
      {method: find_relations, reps: 99, label: find_relations (ours),
       about: The verdict of robust_test and then our count of the relations.}
    scan_pairs:
      {method: scan_pairs, reps: 39, label: scan_pairs (ours), about: It rejects when it finds a pair.}
    scan_baskets:
      {method: scan_baskets, reps: 39, label: scan_baskets (ours),
       about: It rejects when it finds a basket of three that holds no significant pair.}
    johansen:
      {function: "workflow/rivals/johansen.py:johansen", label: Johansen,
       about: Trace tests with a restricted trend and the lags by BIC. Checked against urca and statsmodels.}
    reinsel_ahn:
      {function: "workflow/rivals/johansen.py:johansen", options: {correction: reinsel_ahn}, label: Reinsel–Ahn,
       about: The same with their correction for degrees of freedom.}
    onatski_wang:
      {method: johansen, deterministic: restricted_trend, statistic: max_eig, correction: onatski_wang, label: Onatski–Wang,
       about: Johansen's max-eigenvalue test at k = 1 with their Bartlett factor of 2019. Its tables mostly reproduce.}
    wild_trace:
      {function: &crt "workflow/rivals/cavaliere_rahbek_taylor.py:cavaliere_rahbek_taylor", options: {sequential: false},
       label: wild trace (k = 1),
       about: "After Cavaliere, Rahbek and Taylor, for rank 0 only. The statistic agrees with urca. Their code was not run."}
    wild_trace_rank:
      {function: *crt, options: {k: 2}, most_series: 20, label: wild trace rank (k = 2),
       about: The same for each rank in turn. With 50 series and a high rank it takes seconds a panel.}
    zhang_robinson_yao:
      {function: "workflow/rivals/zhang_robinson_yao.py:zhang_robinson_yao", label: Zhang–Robinson–Yao,
       about: "Eigenanalysis, which estimates the rank and is no test. It agrees with the R code of HDTSA."}
    bic:
      {function: "workflow/rivals/information_criterion.py:information_criterion", label: rank by BIC,
       about: "It estimates the rank and the lags, and is no test. It agrees with tsDyn. Its statistic is ours."}
    bai_ng:
      {function: "workflow/rivals/bai_ng.py:bai_ng", options: {statistic: f}, label: MQf after Bai–Ng,
       about: A count of the common trends. Its simulated law agrees with their table. Its statistic is checked against no code.}
    wilms_croux:
      {function: "workflow/rivals/wilms_croux.py:wilms_croux", label: RSC after Wilms–Croux,
       about: "The rank selection criterion, which is no test. It agrees with their code, but lacks their lasso for the lags."}
    engle_granger:
      {function: "workflow/rivals/engle_granger.py:engle_granger", label: Engle–Granger and Holm,
       about: "Every pair with one lag, and Holm's correction. It agrees with statsmodels."}

# Simulated Airy₁ points, the independent check on the exact law.
ensembles:
  goe: {size: 200, corner: 200, debias: false, reps: 100000}
  tridiagonal: {size: 10000, corner: 450, debias: true, reps: 1000000}

# An exhibit's id starts with the name of the notebook that shows it.
exhibits:
  tutorial_size:
    {kind: rates, experiments: [tutorial_size], x: N, hue: test, size: true,
     caption: "How often each test finds cointegration among N independent random walks, which have none. T = 500, and the level is 5%."}

  bg22_fig1:
    {kind: airy_densities, ensemble: goe, r: [1, 2, 3],
     caption: "Densities of the sum of the r largest Airy₁ points: exact, and from 200 × 200 GOE matrices."}
  bg22_table1:
    {kind: airy_quantiles, ensemble: tridiagonal, r: [1, 2, 3], probabilities: [0.9, 0.95, 0.975, 0.99],
     caption: "Quantiles of the sum of the r largest Airy₁ points. Ours are exact; the files add a simulated check."}
  bg22_table2:
    {kind: rate_table, experiments: [bg22_small_samples, bg22_small_johansen], rows: [N], columns: test,
     caption: "Size (%) at T = 30: the BG test with the 2/N shifts, Johansen's trace test with a constant (LR), and its Reinsel–Ahn correction (RALR)."}
  bg22_fig2:
    {kind: rates, experiments: [bg22_size], test: corrected, x: N, hue: T/N, size: true,
     caption: "Size against N, with the 2/N shifts. The grid and the number of draws are ours."}
  bg22_fig3:
    {kind: rates, experiments: [bg22_size], test: plain, x: N, hue: T/N, size: true,
     caption: "Size against N without the shifts, from the same draws. The grid and the number of draws are ours."}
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
    {kind: densities, experiments: [bg22_var2], hue: gamma,
     caption: "The k = 1 statistic on VAR(1) data (Γ₁ = 0) and on VAR(2) data, N = 100, T = 500."}
  bg22_nongaussian:
    {kind: densities, experiments: [bg22_error_laws], panel: errors.law,
     caption: "The statistic under five error laws, N = 300, T = 900. The number of draws is ours."}
  bg22_white_noise:
    {kind: rate_table, experiments: [bg22_white_noise], rows: [N, T, pi], columns: test,
     caption: "Size and power (%) of the white-noise test. The design is ours."}

  bg25_fig1:
    {kind: spectra, experiments: [bg25_one_spike],
     caption: "One spectrum of Johansen's procedure with one cointegrating relation, N = 150, T = 1500, k = 2."}
  bg25_table2:
    {kind: rate_table, experiments: [bg25_size], rows: [N, T], columns: test, caption: "Size (%) at each order k."}
  bg25_fig2:
    {kind: densities, experiments: [bg25_var2], panel: gamma,
     caption: "The k = 2 statistic under the null with a low-rank Γ₁, N = 100, T = 500."}
  bg25_fig3:
    {kind: densities, experiments: [bg25_var3],
     caption: "The k = 3 statistic under the null with Γ₁ = E₁₁ and Γ₂ = −(2/9) E₁₁, N = 100, T = 500."}
  bg25_fig4:
    {kind: densities, experiments: [bg25_order], hue: test,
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
    {kind: data_spectra, datasets: [crypto], k: [1, 2, 3, 4], caption: "Cryptocurrency spectra at k = 1 … 4."}
  bg25_limits:
    {kind: limits, experiments: [bg25_limits],
     caption: "Three statistics of Johansen's procedure divided by NT: the simulated mean, and the integral against the Wachter law. The design is ours."}
  bg25_power_bound:
    {kind: power_bound, experiments: [bg25_power_bound], x: pi.rho, panel: T,
     caption: "The lower bound and the simulated λ₁ at N = 20: medians, and 5% to 95% bands. The design is ours."}

  ow19_fig1: {kind: bartlett, caption: "Three Bartlett factors for the trace statistic."}
  ow19_table1:
    {kind: extremes, experiments: [ow19_extremes], ow19_notation: true,
     caption: "The largest and smallest eigenvalue against the Wachter edges: mean, and 2.5% and 97.5% quantiles."}
  ow19_fig2:
    {kind: mean_eigenvalue, experiments: [ow19_one_relation], ow19_notation: true, x: pi.rho,
     caption: "The mean of λ₁ when one series is an AR(1) with coefficient ρ, for the twenty pairs (p, T) of Table 1. Each line is labelled by c = p/T."}
  ow19_table2:
    {kind: rate_table, experiments: [ow19_size], ow19_notation: true, rows: [p, T], columns: test,
     caption: "Size (%) of Johansen's tests with a restricted trend, raw and corrected. Gaussian errors."}
  ow19_table3:
    {kind: rate_table, experiments: [ow19_size_t3], ow19_notation: true, rows: [p, T], columns: test,
     caption: "Size (%) of Johansen's tests with a restricted trend, raw and corrected. Student t(3) errors."}
  ow19_table3_chi2:
    {kind: rate_table, experiments: [ow19_size_chi2], ow19_notation: true, rows: [p, T], columns: test,
     caption: "Size (%) of Johansen's tests with a restricted trend, raw and corrected. Centred χ²(1) errors."}
  ow19_fig3:
    {kind: data_spectra, datasets: [fx_quarterly, fx_weekly], k: [1], cdf: true, ow19_notation: true,
     caption: "Exchange rates: the eigenvalues' cdf and the Wachter cdf. The weekly data are a substitute, so of theirs only c and the edge are compared."}
  ow19_fx_tests:
    {kind: johansen_tests, datasets: [fx_quarterly, fx_weekly],
     caption: "Exchange rates: Johansen's tests of rank 0 with a restricted trend. The weekly data are a substitute, not comparable with OW19's."}
  ow19_table4:
    {kind: rate_table, experiments: [ow19_power_one, ow19_power_all], ow19_notation: true, rows: [T, test], columns: pi.rho,
     caption: "Power (%) at p = 17: the max-eigenvalue test against one AR(1) series, and the trace test against seventeen."}
  ow19_fig4:
    {kind: factor_counts, datasets: [fx_quarterly, fx_weekly],
     caption: "Bai's IPC₁ count of factors against the largest count allowed. The weekly data are a substitute."}
  ow19_panic:
    {kind: panic, datasets: [fx_quarterly, fx_weekly], reps: 10000,
     caption: "PANIC with two factors on the exchange rates, and on random walks with the quarterly covariance. The weekly data are a substitute."}

  bgk_quantiles:
    {kind: airy_quantiles, ensemble: tridiagonal, r: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10],
     caption: "Quantiles of the sum of the r largest Airy₁ points. Ours are exact; the files have all 99 percentiles and a simulated check."}
  bgk_sp100:
    {kind: statistics, datasets: [sp100], k: [1], r: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10], probabilities: [0.9, 0.95, 0.97, 0.99],
     caption: "S&P100 at k = 1: critical values, statistics and p-values for r = 1 … 10."}
  bgk_fig2:
    {kind: data_spectra, datasets: [simulated_var2], k: [2],
     caption: "The spectrum of a simulated VAR(2) with two cointegrating relations, N = 100, T = 1500."}

  robustness_rates:
    {kind: rate_bars, experiments: [robustness], x: process, panel: pi.rho,
     colours: &colours {published: 0, asymptotic: 0, wild: 1, robust: 2, any pair: 3, Johansen: 4,
                        "published, k = 2": 5, "published, k = 4": 6, simulated: 7},
     caption: "Size (ρ = 1) and power (ρ = 0.2) of the three p-values, N = 25, T = 250."}
  robustness_table:
    {kind: rate_table, experiments: [robustness], rows: [process, pi.rho], columns: test,
     caption: "Size (ρ = 1) and power (ρ = 0.2) of the three p-values (%), N = 25, T = 250."}
  robustness_break:
    {kind: rate_table, experiments: [variance_break], rows: [pi.rho], columns: test,
     caption: "Rejections (%) when volatility falls to a third halfway, N = 25, T = 729."}
  robustness_limits:
    {kind: rate_table, experiments: [robustness_limits], rows: [process], columns: test,
     caption: "Size (%) of the wild bootstrap in harder cases, N = 25, T = 250."}
  robustness_rank:
    {kind: rank_table, experiments: [rank_selection], rows: [N, T, pi.rho], columns: pi.rank,
     caption: "Draws (%) in which select_rank finds the true rank. Each relation is an AR(1) with coefficient ρ."}
  robustness_rank_break:
    {kind: rank_counts, experiments: [rank_selection_break], panel: test,
     caption: "The selected rank (% of draws) when volatility falls to a third halfway, N = 25, T = 729."}
  robustness_nulls:
    {kind: rate_table, experiments: [verdict_nulls_lags, verdict_nulls], rows: [N, T, process], columns: test,
     caption: "Size (%) on twelve nulls. The published test and our wild bootstrap of it have k = 1 unless stated. The true order is 1 for the first two processes, and 2 for those with Γ₁ or own AR(1) alone. Factors, averages and MA(1) have no finite order."}
  robustness_null_bars:
    {kind: rate_bars, experiments: [verdict_nulls_lags, verdict_nulls], x: process, panel: N, colours: *colours,
     caption: "False alarms on twelve nulls, with T = 10N. The published test and our wild bootstrap of it have k = 1 unless stated."}
  robustness_figure4:
    {kind: rates, experiments: [verdict_figure4], x: N, hue: test, panel: T/N, colours: *colours,
     caption: "Power on the design of BG22's Figure 4, Π = uv′ for random unit vectors."}
  robustness_pair_nulls:
    {kind: rate_table, experiments: [verdict_pair_nulls], rows: [process], columns: N,
     caption: "Null panels (%) in which the scan finds any pair: 50 series with T = 500, and 100 series with T = 80."}
  robustness_basket_nulls:
    {kind: rate_table, experiments: [verdict_basket_nulls], rows: [process], columns: test,
     caption: "Null panels (%) in which the scan finds any basket of three, N = 25, T = 250."}
  robustness_hard:
    {kind: rate_table, experiments: [verdict_hard], rows: [N, process], columns: test,
     caption: "Size (%) on harder nulls and with few series, T = 250. The published test and our wild bootstrap of it have k = 1, which is too short for most of these processes."}
  robustness_power:
    {kind: rates, experiments: [verdict_power], x: pi.rho, hue: test, colours: *colours,
     caption: "Power when one combination of all 25 series is an AR(1) with coefficient ρ, T = 250."}
  robustness_slow:
    {kind: rate_table, experiments: [verdict_figure4], rows: [N, T], columns: test,
     caption: "Power (%) on the design of BG22's Figure 4, Π = uv′ for random unit vectors: a slow spread that predicts the series well."}
  robustness_relations:
    {kind: rank_table, experiments: [verdict_rank], rows: [N, T, pi.rank, pi.rho, process], columns: test,
     caption: "Draws (%) in which the rank is exactly right. Each relation has the coefficient ρ, and select_rank has k = 2."}
  robustness_pair_power:
    {kind: rates, experiments: [verdict_one_pair], x: pi.rho, hue: test, colours: *colours,
     caption: "Power when the spread of one pair among 50 series is an AR(1) with coefficient ρ, T = 500."}
  robustness_two_series:
    {kind: rates, experiments: [verdict_only_two], x: pi.rho, hue: test, colours: *colours,
     caption: "Power with two series, T = 200, against Johansen's trace test with the true lag and a restricted trend."}
  robustness_placebos:
    {kind: rate_table, experiments: [verdict_placebos], rows: [placebo, N, T], columns: test,
     caption: "Rejections (%) on placebos of five real panels, which have no relation between their series. The published test and our wild bootstrap of it have k = 1."}
  robustness_applications:
    {kind: verdicts, datasets: [sp100, crypto, fx_quarterly, fx_weekly],
     caption: "The papers' three applications: p-values of the published test at k = 1, our wild bootstrap of it and our robust test, and what the scan finds. The weekly exchange rates are a substitute."}
