$schema: https://json-schema.org/draft/2020-12/schema
description: config.yaml. docs/experiments.md and docs/your-data.md explain the keys.
type: object
additionalProperties: false
properties:
  scale: {description: "paper makes all draws. quick makes few, and the same exhibits.", enum: [quick, paper]}
  seed: {description: The master seed of every simulation., type: integer, minimum: 0}
  require_data: {description: "At quick scale, whether to fail when a data set cannot be downloaded.", type: boolean}
  shard_seconds: {description: The estimated length of one simulation job., type: number, exclusiveMinimum: 0}
  only: {description: "Run just these experiments, data sets, exhibits, notebooks or targets.", type: array, items: {type: string}}
  # These two are taken out before the check.
  include: {description: "Files that are read first. One that ends in .smk holds rules.", type: array, items: {type: string}}
  own: {description: "Anything, for rules of your own. It is never checked."}
  datasets:
    description: Panels to test. Each gets a notebook.
    type: object
    propertyNames: {$ref: "#/$defs/name"}
    additionalProperties: {$ref: "#/$defs/dataset"}
  experiments:
    description: Monte Carlo experiments.
    type: object
    propertyNames: {$ref: "#/$defs/name"}
    additionalProperties: true   # the library checks each
  ensembles:
    description: Simulated Airy₁ points.
    type: object
    propertyNames: {$ref: "#/$defs/name"}
    additionalProperties: {$ref: "#/$defs/ensemble"}
  exhibits:
    description: Tables and figures.
    type: object
    propertyNames: {$ref: "#/$defs/name"}
    additionalProperties: {$ref: "#/$defs/exhibit"}
  notebooks:
    description: Notebooks of your own, which the workflow runs and renders.
    type: object
    propertyNames: {$ref: "#/$defs/name"}
    additionalProperties: {$ref: "#/$defs/notebook"}
  targets:
    description: Files that rules of your own make. A path may have {scale}.
    type: object
    propertyNames: {$ref: "#/$defs/name"}
    additionalProperties: {$ref: "#/$defs/target"}
  league:
    description: The race of many methods on the same panels.
    type: object
    additionalProperties: false
    required: [sizes, reps, quick_reps, designs, methods]
    properties:
      sizes: {type: array, minItems: 1, items: {type: array, minItems: 2, maxItems: 2, items: {$ref: "#/$defs/count"}}}
      reps: {$ref: "#/$defs/draws"}
      quick_reps: {$ref: "#/$defs/draws"}
      designs: {type: object, additionalProperties: {$ref: "#/$defs/entrant"}}
      situations: {type: object, additionalProperties: {type: [array, "null"], minItems: 1, items: {type: string}}}
      methods: {type: object, propertyNames: {$ref: "#/$defs/name"}, additionalProperties: {$ref: "#/$defs/entrant"}}

$defs:
  entrant:   # the library checks the other keys, which are those of a process or a test
    type: [object, "null"]
    properties: {most_series: {$ref: "#/$defs/count"}, about: {type: string}}
  name: {type: string, pattern: "^[A-Za-z0-9][A-Za-z0-9_.-]*$"}
  count: {type: integer, minimum: 1}
  draws: {type: integer, minimum: 1, maximum: 100000000}
  target: {type: string, minLength: 1}
  counts: {type: array, minItems: 1, uniqueItems: true, items: {$ref: "#/$defs/count"}}
  count_or_counts: {type: [integer, array], minimum: 1, minItems: 1, uniqueItems: true, items: {$ref: "#/$defs/count"}}
  level: {type: number, minimum: 1.0e-6, maximum: 0.5}
  word: {type: [string, integer]}
  words: {type: [array, string, integer], minItems: 1, items: {$ref: "#/$defs/word"}}
  strings: {type: array, minItems: 1, items: {type: string}}

  dataset:
    type: object
    additionalProperties: false
    if: {not: {required: [source]}}
    then: {required: [path]}
    properties:
      path: {type: string}
      source: {enum: [sp100, crypto, fx_quarterly, fx_weekly, energy_curves, fed_yields, us_macro, simulated_var2, bgk_example]}
      title: {type: string}
      published: {type: string}
      notebook: {description: "With false, it only serves exhibits and placebos, and gets no notebook.", type: boolean}
      log: {type: boolean}
      k: {$ref: "#/$defs/count_or_counts"}
      r: {$ref: "#/$defs/count_or_counts"}
      finite_sample: {type: boolean}
      fdr: {type: boolean}
      deterministic: {enum: [trend, constant]}
      holdout: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}
      fit:
        description: "With true, the page shows an error-correction model at the verdict's rank. A mapping gives its options."
        type: [boolean, object]
        additionalProperties: false
        properties:
          rank: {type: integer, minimum: 0}
          k: {if: {type: string}, then: {enum: [aic, bic, hq]}, else: {type: integer, minimum: 1}}
          deterministic: {enum: [none, restricted_constant, constant, restricted_trend, trend]}
          seasons: {type: integer, minimum: 2}
          H:
            description: "The vectors to test, each as weights by name. The word spreads stands for all the vectors (1, −1)."
            if: {type: string}
            then: {enum: [spreads]}
            else: {type: array, minItems: 1, items: {type: object, additionalProperties: {type: number}}}
          exogenous: {$ref: "#/$defs/words"}
      level: {$ref: "#/$defs/level"}
      reps: {$ref: "#/$defs/draws"}
      columns: {$ref: "#/$defs/words"}
      exclude: {$ref: "#/$defs/words"}
      start: {$ref: "#/$defs/word"}
      end: {$ref: "#/$defs/word"}
      sheet: {$ref: "#/$defs/word"}
      date_column: {$ref: "#/$defs/word"}
      id_column: {$ref: "#/$defs/word"}
      value_column: {$ref: "#/$defs/word"}
      frequency: {enum: [daily, weekly, monthly, quarterly, annual]}
      gaps: {enum: [refuse, drop_series, trim, drop_dates, fill]}
      missing: {type: number}
      date_order: {enum: [dmy, mdy, ymd]}
      decimal: {enum: [".", ","]}
      encoding: {type: string}

  notebook:
    type: object
    additionalProperties: false
    required: [path]
    properties:
      path: {description: An .ipynb file., type: string}
      needs: {description: "The experiments, data sets, exhibits and targets that it reads.", type: array, items: {type: string}}
      parameters: {description: "The values that it gets, beside results.", type: object}
      title: {description: Its name in the navigation and on the front page., type: string}

  ensemble:
    type: object
    additionalProperties: false
    required: [size, corner, debias, reps]
    properties:
      size: {type: integer, minimum: 10}
      corner: {type: integer, minimum: 10}
      debias: {type: boolean}
      reps: {$ref: "#/$defs/draws"}

  exhibit:
    type: object
    additionalProperties: false
    required: [kind, caption]
    properties:
      kind: {type: string}   # exhibits/kinds.py lists the kinds and the keys that each needs
      caption: {description: 'Text, with any mathematics between \( and \).', type: string}
      measure: {description: A measure of summary.csv. The default is rejection_rate., type: string}
      experiments: {$ref: "#/$defs/strings"}
      datasets: {$ref: "#/$defs/strings"}
      ensemble: {type: string}
      test: {type: string}
      x: {type: string}
      xlabel: {description: The text under a figure's horizontal axis., type: string}
      ylabel: {description: The text beside its vertical axis., type: string}
      hue: {type: string}
      panel: {type: string}
      colours: {type: object, additionalProperties: {type: integer, minimum: 0, maximum: 7}}
      rows: {$ref: "#/$defs/strings"}
      columns: {type: string}
      k: {$ref: "#/$defs/counts"}
      r: {type: array, minItems: 1, items: {type: integer, minimum: 1, maximum: 10}}
      probabilities: {type: array, minItems: 1, items: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}}
      reps: {$ref: "#/$defs/draws"}
      quick_reps: {$ref: "#/$defs/draws"}
      r_seed: {description: The seed with which R's own p-value is simulated again., type: integer, minimum: 0}
      baseline: {description: Whether the first panel's density is drawn in each of the others., type: boolean}
      size: {type: boolean}
      centre: {type: boolean}
      cdf: {type: boolean}
      ow19_notation: {type: boolean}
      latex:
        type: object
        additionalProperties: false
        properties: {booktabs: {type: boolean}, float: {type: boolean}, labels: {type: object, additionalProperties: {type: string}}}
