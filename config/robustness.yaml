# yaml-language-server: $schema=schema.json
# Our study of where the published test and our own can be trusted.

include: [shared/sp100.yaml, shared/crypto.yaml, shared/exchange_rates.yaml, shared/us_macro.yaml]

experiments:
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
        persistent rank-one Γ₁: {gamma: &persistent [{entries: [[1, 1, 0.95]]}]}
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
    reps: 500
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
    reps: 200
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
        long memory, I(0.8): {fractional: {d: 0.8}}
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
      N,T,pi.rank,pi.rho: [[8, 250, 2, 0.5], [20, 200, 18, 0.7], [20, 400, 10, 0.6], [30, 400, 27, 0.6], [30, 400, 27, 0.8]]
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

  # The tests of a fitted model. Both hypotheses are true: the relation is (1, −1), and the second series does not adjust.
  model_size:
    grid:
      N: [3, 6, 12, 24]
      T: [200]
      process:
        constant volatility: {}
        volatility triples: {volatility: {model: break, at: 0.5, ratio: 3}}
        stochastic volatility: {volatility: {model: stochastic, persistence: 0.95, std: 0.5}}
    process: {pi: {family: pair, rho: 0.6}}
    tests:
      - {method: fit_vecm, H: [1, -1], pvalue: asymptotic, label: "vector, asymptotic"}
      - {method: fit_vecm, H: [1, -1], reps: 39, label: "vector, wild"}
      - {method: fit_vecm, exogenous: [2], pvalue: asymptotic, label: "exogeneity, asymptotic"}
      - {method: fit_vecm, exogenous: [2], reps: 39, label: "exogeneity, wild"}
    reps: 1000
    quick_reps: 3

exhibits:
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
     caption: "False alarms (size, in %) of the wild bootstrap in harder cases, N = 25, T = 250."}
  robustness_rank:
    {kind: rank_table, experiments: [rank_selection], rows: [N, T, pi.rho], columns: pi.rank,
     caption: "Draws (%) in which select_rank finds the true rank. Each relation is an AR(1) with coefficient ρ."}
  robustness_rank_break:
    {kind: rank_counts, experiments: [rank_selection_break], panel: test,
     caption: "The selected rank (% of draws) when volatility falls to a third halfway, N = 25, T = 729."}
  robustness_nulls:
    {kind: rate_table, experiments: [verdict_nulls_lags, verdict_nulls], rows: [N, T, process], columns: test,
     caption: "False alarms (size, in %) on twelve nulls. The published test and our wild bootstrap of it have k = 1 unless stated. The true order is 1 for the first two processes, and 2 for those with Γ₁ or own AR(1) alone. Factors, averages and MA(1) have no finite order."}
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
     caption: "False alarms (size, in %) on harder nulls and with few series, T = 250. The published test and our wild bootstrap of it have k = 1, which is too short for most of these processes."}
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
  robustness_model:
    {kind: rates, experiments: [model_size], x: N, hue: test, panel: process,
     caption: "Size of the tests of a fitted model at rank 1 and k = 2, with T = 200. The true relation is the spread (1, −1) of the first two series, with ρ = 0.6, and the second does not adjust."}
  robustness_applications:
    {kind: verdicts, datasets: [sp100, crypto, fx_quarterly, fx_weekly],
     caption: "The papers' three applications: p-values of the published test at k = 1, our wild bootstrap of it and our robust test, and what the scan finds. The weekly exchange rates are a substitute."}
