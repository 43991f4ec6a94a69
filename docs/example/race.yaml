experiments:
  race:
    grid: {N: [5, 10, 20, 30, 40], T: [200], pi.rho: [1, 0.2]}
    process: {pi: {family: autoregressive}}
    tests:
      - {function: "docs/example/rival.py:wild_trace", options: {draws: 99}, label: wild trace}
      - {method: johansen, deterministic: restricted_trend, label: trace}
      - {method: bykhovskaya_gorin, finite_sample: auto, label: BG}
    size_adjust: {pi.rho: 1}
    reps: 1000
