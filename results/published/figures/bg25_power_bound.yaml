seed: 0
experiments:
  bg25_power_bound:
    grid:
      N: [20]
      T: [400, 4000]
      pi.rho: [-0.8, -0.6, -0.4, -0.2, 0, 0.2, 0.4, 0.6, 0.8]
    process:
      pi: {family: autoregressive}
    tests:
    - {method: bykhovskaya_gorin, k: 1, label: k = 1}
    keep: [change]
    reps: 1000
exhibits:
  bg25_power_bound:
    kind: power_bound
    experiments: [bg25_power_bound]
    x: pi.rho
    panel: T
    caption: 'The lower bound and the simulated λ₁ at N = 20: medians, and 5% to 95% bands. The design is ours.'
