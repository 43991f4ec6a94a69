# yaml-language-server: $schema=../schema.json
# Quarterly US series, which ship with statsmodels.

datasets:
  us_macro: {source: us_macro, title: US macroeconomic series, log: true, k: [1, 2, 3, 4]}
