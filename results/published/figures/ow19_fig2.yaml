seed: 0
experiments:
  ow19_one_relation:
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
      pi.rho: [0, 0.3, 0.5, 0.6, 0.7, 0.9, 1]
    process:
      pi: {family: autoregressive}
    tests:
    - {method: bykhovskaya_gorin, k: 1, label: k = 1}
    reps: 10000
exhibits:
  ow19_fig2:
    kind: mean_eigenvalue
    experiments: [ow19_one_relation]
    ow19_notation: true
    x: pi.rho
    caption: The mean of λ₁ when one series is an AR(1) with coefficient ρ, for the twenty pairs (p, T) of Table
      1. Each line is labelled by c = p/T.
