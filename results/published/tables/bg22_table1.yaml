seed: 0
ensembles:
  tridiagonal: {size: 10000, corner: 450, debias: true, reps: 1000000}
exhibits:
  bg22_table1:
    kind: airy_quantiles
    ensemble: tridiagonal
    r: [1, 2, 3]
    probabilities: [0.9, 0.95, 0.975, 0.99]
    caption: Quantiles of the sum of the r largest Airy₁ points. Ours are exact; the files add a simulated check.
