# yaml-language-server: $schema=schema.json
# Real panels beyond the papers.

include: [shared/us_macro.yaml]

datasets:
  energy_curves:
    {source: energy_curves, title: Five curves of energy futures, log: true, k: [2], holdout: 0.3, reps: 199, fit: true}
  fed_yields:
    {source: fed_yields, title: US Treasury yields, k: [2], holdout: 0.3,
     fit: {deterministic: restricted_constant, H: spreads}}
