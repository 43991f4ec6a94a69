# yaml-language-server: $schema=../../../config/schema.json
# A thesis chapter. docs/chapter.md explains each part.

include: [chapter.smk]

experiments:
  slopes:
    grid: {N: [2], T: [50, 100, 200, 400]}
    process: {function: "chapter.py:draw", options: {rho: 0.5, endogeneity: 0.7}}
    tests:
      - {function: "chapter.py:estimate", options: {leads_and_lags: 0}, label: OLS}
      - {function: "chapter.py:estimate", options: {leads_and_lags: 3}, label: dynamic OLS}
    reps: 1000
  detection:
    grid: {N: [2], T: [100], options.rho: [0.7, 0.8, 0.9, 1]}
    process: {function: "chapter.py:draw", options: {endogeneity: 0.7}}
    tests:
      - {function: "chapter.py:engle_granger", label: Engle–Granger}
      - {method: johansen, deterministic: restricted_constant, label: Johansen}
    size_adjust: {options.rho: 1}
    reps: 1000

exhibits:
  fair_power:
    kind: rates
    experiments: [detection]
    measure: adjusted_rate
    x: options.rho
    xlabel: coefficient ρ of the spread
    hue: test
    caption: 'Size-adjusted power against the coefficient \(\rho\) of the spread.'
  slope_coverage:
    kind: rate_table
    experiments: [slopes]
    measure: slope_coverage
    rows: [T]
    columns: test
    caption: 'Coverage (%) of 95% intervals for the slope \(\beta = 0.8\). The spread is an AR(1) with \(\rho = 0.5\).'
    latex: {float: true}

notebooks:
  chapter: {path: chapter.ipynb, needs: [slopes, fair_power, slope_coverage, efficiency], parameters: {palette: colorblind}}

targets:
  efficiency: "results/{scale}/chapter/efficiency.csv"

own: {baseline: OLS}
