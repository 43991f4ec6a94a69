# yaml-language-server: $schema=schema.json
# Bykhovskaya, Gorin and Kiss, Largevars.

include: [shared/sp100.yaml, shared/airy_points.yaml]

datasets:
  simulated_var2: {source: simulated_var2, title: Another draw of BGK's VAR(2) example, k: [2, 1, 3], reps: 199}
  bgk_example: {source: bgk_example, title: BGK's VAR(2) example, notebook: false}   # the paper's own draw

exhibits:
  bgk_quantiles:
    {kind: airy_quantiles, ensemble: tridiagonal, r: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10],
     caption: "Quantiles of the sum of the r largest Airy₁ points. Ours are exact; the files have all 99 percentiles and a simulated check."}
  bgk_sp100:
    {kind: statistics, datasets: [sp100], k: [1], r: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10], probabilities: [0.9, 0.95, 0.97, 0.99], r_seed: 333,
     caption: "S&P100 at k = 1: critical values, statistics and p-values for r = 1 … 10. The last column repeats the paper's 1,000 draws with R's random numbers. From about r = 6 on, the asymptotic p-values are too small."}
  bgk_fig2:
    {kind: data_spectra, datasets: [bgk_example], k: [2],
     caption: "The spectrum of a simulated VAR(2) with two cointegrating relations, N = 100, T = 1500. It is the paper's own draw, from R's random numbers."}
