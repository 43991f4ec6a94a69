# yaml-language-server: $schema=../schema.json
# Simulated Airy₁ points, the independent check on the exact law.

ensembles:
  tridiagonal: {size: 10000, corner: 450, debias: true, reps: 1000000}
