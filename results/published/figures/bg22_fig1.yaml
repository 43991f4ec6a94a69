seed: 0
ensembles:
  goe: {size: 200, corner: 200, debias: false, reps: 100000}
exhibits:
  bg22_fig1:
    kind: airy_densities
    ensemble: goe
    r: [1, 2, 3]
    caption: 'Densities of the sum of the r largest Airy₁ points: exact, and from 200 × 200 GOE matrices.'
