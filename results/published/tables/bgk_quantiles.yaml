seed: 0
ensembles:
  tridiagonal: {size: 10000, corner: 450, debias: true, reps: 1000000}
exhibits:
  bgk_quantiles:
    kind: airy_quantiles
    ensemble: tridiagonal
    r: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
    caption: Quantiles of the sum of the r largest Airy₁ points. Ours are exact; the files have all 99 percentiles
      and a simulated check.
