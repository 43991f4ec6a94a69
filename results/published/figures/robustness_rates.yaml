seed: 0
experiments:
  robustness:
    grid:
      N: [25]
      T: [250]
      process:
        Gaussian: {}
        t(3):
          errors: {law: student_t, df: 3}
        GARCH, own:
          volatility: {model: garch, alpha: 0.1, beta: 0.85, common: false}
        GARCH, common:
          volatility: {model: garch, alpha: 0.1, beta: 0.85}
        stochastic volatility:
          volatility: {model: stochastic, persistence: 0.95, std: 0.5}
        variance break:
          volatility: {model: break, at: 0.5, ratio: 0.3333333333333333}
        rank-one Γ₁:
          gamma:
          - entries:
            - [2, 2, 0.5]
        rank-one Γ₁ and break:
          volatility: {model: break, at: 0.5, ratio: 0.3333333333333333}
          gamma:
          - entries:
            - [2, 2, 0.5]
      pi.rho: [1, 0.2]
    process:
      pi: {family: autoregressive}
    tests:
    - {method: bykhovskaya_gorin, k: process, label: asymptotic}
    - {method: bykhovskaya_gorin, k: process, pvalue: simulated, label: simulated}
    - {method: bykhovskaya_gorin, k: process, pvalue: wild, reps: 99, label: wild}
    reps: 2000
exhibits:
  robustness_rates:
    kind: rate_bars
    experiments: [robustness]
    x: process
    panel: pi.rho
    colours: {published: 0, asymptotic: 0, wild: 1, robust: 2, any pair: 3, Johansen: 4, 'published, k = 2': 5,
      'published, k = 4': 6, simulated: 7}
    caption: Size (ρ = 1) and power (ρ = 0.2) of the three p-values, N = 25, T = 250.
