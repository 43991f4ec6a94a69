# yaml-language-server: $schema=schema.json
# The race of the field's methods, on the same draws. docs/league.md explains it, and how to add your own.

include: [shared/sp100.yaml, shared/crypto.yaml]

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
    variance break: &variance_break {volatility: {model: break, at: 0.5, ratio: 0.3333333333333333}}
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
    relation and variance break: {<<: *variance_break, pi: {family: random_symmetric, lambda: 0.5}}
  situations:
    # The page gives advice for each. A method should hold its size on these nulls, and find these relations.
    Steady volatility and little short-run dynamics:
      [Gaussian, correlated, BG22 Figure 4, BG22 Figure 5, hidden relation, one pair, rank 2]
    Changing volatility: [variance break, t(3) and GARCH, relation and variance break]
    Short-run dynamics: [own lags, MA(−0.6), rank N − 2 with lags]
    Many relations: [correlated, own lags, rank N − 2, rank N − 2 with lags]
  methods:
    bg1:
      {method: bykhovskaya_gorin, label: Bykhovskaya–Gorin (k = 1), about: The published test. Its tables reproduce.}
    bg2:
      {method: bykhovskaya_gorin, k: 2, label: Bykhovskaya–Gorin (k = 2), about: The same in a VAR(2).}
    wild:
      {method: bykhovskaya_gorin, pvalue: wild, reps: 99, label: wild Bykhovskaya–Gorin (ours),
       about: The published statistic at k = 1 with our bootstrap.}
    all_eigenvalues:
      {method: bykhovskaya_gorin, r: all, pvalue: simulated, reps: 99, label: Bykhovskaya–Gorin trace (ours),
       about: "The published statistic at k = 1, summed over all N eigenvalues, with a simulated p-value. It is exact for Gaussian random walks."}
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
