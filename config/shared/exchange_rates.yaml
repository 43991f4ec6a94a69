# yaml-language-server: $schema=../schema.json
# The exchange rates of OW19.

datasets:
  fx_quarterly: {source: fx_quarterly, title: Quarterly exchange rates, log: true, k: [1, 2]}
  fx_weekly: {source: fx_weekly, title: Weekly exchange rates (BIS substitute), log: true, k: [1, 2, 3, 4]}
