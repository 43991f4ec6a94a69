$schema: https://json-schema.org/draft/2020-12/schema
description: config.yaml. docs/experiments.md and docs/your-data.md explain the keys.
type: object
additionalProperties: false
required: [scale, seed, require_data, shard_seconds, datasets, experiments, ensembles, exhibits]
properties:
  scale: {enum: [quick, paper]}
  seed: {type: integer, minimum: 0}
  require_data: {type: boolean}
  shard_seconds: {type: number, exclusiveMinimum: 0}
  datasets: {type: object, propertyNames: {$ref: "#/$defs/name"}, additionalProperties: {$ref: "#/$defs/dataset"}}
  experiments: {type: object, propertyNames: {$ref: "#/$defs/name"}, additionalProperties: {$ref: "#/$defs/experiment"}}
  ensembles: {type: object, propertyNames: {$ref: "#/$defs/name"}, additionalProperties: {$ref: "#/$defs/ensemble"}}
  exhibits: {type: object, propertyNames: {$ref: "#/$defs/name"}, additionalProperties: {$ref: "#/$defs/exhibit"}}

$defs:
  name: {type: string, pattern: "^[A-Za-z0-9][A-Za-z0-9_.-]*$"}
  count: {type: integer, minimum: 1}
  counts: {type: array, minItems: 1, uniqueItems: true, items: {$ref: "#/$defs/count"}}
  count_or_counts: {type: [integer, array], minimum: 1, minItems: 1, uniqueItems: true, items: {$ref: "#/$defs/count"}}
  level: {type: number, minimum: 1.0e-6, maximum: 0.5}
  word: {type: [string, integer]}
  words: {type: [array, string, integer], minItems: 1, items: {$ref: "#/$defs/word"}}
  strings: {type: array, minItems: 1, items: {type: string}}
  order: {if: {type: string}, then: {const: process}, else: {$ref: "#/$defs/count"}}

  dataset:
    type: object
    additionalProperties: false
    if: {not: {required: [source]}}
    then: {required: [path]}
    properties:
      path: {type: string}
      source: {enum: [sp100, crypto, fx_quarterly, fx_weekly, us_macro, simulated_var2]}
      title: {type: string}
      published: {type: string}
      log: {type: boolean}
      k: {$ref: "#/$defs/count_or_counts"}
      r: {$ref: "#/$defs/count_or_counts"}
      finite_sample: {type: boolean}
      level: {$ref: "#/$defs/level"}
      reps: {$ref: "#/$defs/count"}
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
      date_order: {enum: [dmy, mdy, ymd]}
      decimal: {enum: [".", ","]}
      encoding: {type: string}

  experiment:
    type: object
    additionalProperties: false
    required: [grid, tests, reps]
    properties:
      grid: {type: object, additionalProperties: {type: [array, object, number, string], minItems: 1, minProperties: 1}}
      process: {type: object}   # checked against "process" below, once the grid has filled it in
      tests: {type: array, minItems: 1, items: {$ref: "#/$defs/test"}}
      reps: {$ref: "#/$defs/count"}
      keep: {type: array, items: {enum: [spectrum, totals, change]}}

  sizes:
    properties: {N: {$ref: "#/$defs/count"}, T: {$ref: "#/$defs/count"}, T/N: {type: number, exclusiveMinimum: 0}}

  test:
    type: object
    required: [method]
    properties:
      method: {enum: [bykhovskaya_gorin, johansen, white_noise, select_rank]}
      label: {type: string}
      level: {$ref: "#/$defs/level"}
      k: {$ref: "#/$defs/order"}
      r: {$ref: "#/$defs/count"}
      reps: {$ref: "#/$defs/count"}
      finite_sample: {enum: [true, false, auto]}
      detrend: {type: boolean}
      demean: {type: boolean}
      pvalue: {enum: [asymptotic, simulated, wild]}
      deterministic: {enum: [none, restricted_constant, constant, restricted_trend, trend]}
      statistic: {enum: [trace, max_eig]}
      correction: {enum: [null, onatski_wang, reinsel_ahn, johansen_2002, johansen_2005]}
    allOf:
      - if: {properties: {method: {const: bykhovskaya_gorin}}}
        then: {propertyNames: {enum: [method, label, level, k, r, finite_sample, detrend, demean, pvalue, reps]}}
      - if: {properties: {method: {const: johansen}}}
        then: {propertyNames: {enum: [method, label, level, k, deterministic, statistic, correction]}}
      - if: {properties: {method: {const: white_noise}}}
        then: {propertyNames: {enum: [method, label, level, pvalue]}, properties: {pvalue: {enum: [asymptotic, simulated]}}}
      - if: {properties: {method: {const: select_rank}}}
        then: {propertyNames: {enum: [method, label, level, k, pvalue, reps]}, properties: {pvalue: {enum: [asymptotic, wild]}}}

  process:
    type: object
    additionalProperties: false
    properties:
      pi: {$ref: "#/$defs/matrix"}
      gamma: {type: array, items: {$ref: "#/$defs/matrix"}}
      drift: {type: [number, array], items: {type: number}}
      x0:
        type: [number, array, object]
        items: {type: number}
        additionalProperties: false
        required: [std]
        properties: {std: {type: number, minimum: 0}}
      errors:
        type: object
        additionalProperties: false
        properties:
          law: {enum: [gaussian, student_t, chi2, uniform, three_point, normal_product, cauchy]}
          df: {type: number, exclusiveMinimum: 0}
        if: {required: [law], properties: {law: {enum: [student_t, chi2]}}}
        then: {required: [df]}
        else: {propertyNames: {enum: [law]}}
      covariance:
        type: object
        additionalProperties: false
        properties:
          family: {enum: [equicorrelated, toeplitz]}
          rho: {type: number}
          entries: {$ref: "#/$defs/entries"}
        if: {required: [entries]}
        then: {propertyNames: {enum: [entries]}}
        else: {required: [family, rho]}
      volatility:
        type: object
        required: [model]
        properties:
          model: {enum: [break, garch, stochastic]}
          at: {type: number, minimum: 0, maximum: 1}
          ratio: {type: number, exclusiveMinimum: 0}
          alpha: {type: number, minimum: 0}
          beta: {type: number, minimum: 0}
          persistence: {type: number, exclusiveMinimum: -1, exclusiveMaximum: 1}
          std: {type: number, minimum: 0}
          common: {type: boolean}
        allOf:
          - if: {properties: {model: {const: break}}}
            then: {required: [ratio], propertyNames: {enum: [model, at, ratio]}}
          - if: {properties: {model: {const: garch}}}
            then: {required: [alpha, beta], propertyNames: {enum: [model, alpha, beta, common]}}
          - if: {properties: {model: {const: stochastic}}}
            then: {required: [persistence, std], propertyNames: {enum: [model, persistence, std, common]}}

  entries:
    type: array
    minItems: 1
    items: {type: array, minItems: 3, maxItems: 3, prefixItems: [{$ref: "#/$defs/count"}, {$ref: "#/$defs/count"}, {type: number}]}

  matrix:
    type: [number, object]
    additionalProperties: false
    minProperties: 1
    properties:
      entries: {$ref: "#/$defs/entries"}
      sum: {type: array, minItems: 1, items: {$ref: "#/$defs/matrix"}}
      family: {enum: [diagonal, autoregressive, column, random_rank_one, random_symmetric]}
      value: {type: number}
      rho: {type: number}
      lambda: {type: number}
      column: {$ref: "#/$defs/count"}
      rank: {if: {type: string}, then: {const: all}, else: {type: integer, minimum: 0}}
    if: {required: [family]}
    else: {maxProperties: 1, propertyNames: {enum: [entries, sum]}}
    then:
      allOf:
        - if: {properties: {family: {const: diagonal}}}
          then: {required: [value], propertyNames: {enum: [family, value, rank]}}
        - if: {properties: {family: {const: autoregressive}}}
          then: {required: [rho], propertyNames: {enum: [family, rho, rank]}}
        - if: {properties: {family: {const: column}}}
          then: {required: [value], propertyNames: {enum: [family, value, column]}}
        - if: {properties: {family: {const: random_symmetric}}}
          then: {required: [lambda], propertyNames: {enum: [family, lambda]}}
        - if: {properties: {family: {const: random_rank_one}}}
          then: {propertyNames: {enum: [family]}}

  ensemble:
    type: object
    additionalProperties: false
    required: [size, corner, debias, reps]
    properties:
      size: {type: integer, minimum: 10}
      corner: {type: integer, minimum: 10}
      debias: {type: boolean}
      reps: {$ref: "#/$defs/count"}

  exhibit:
    type: object
    additionalProperties: false
    required: [kind, caption]
    properties:
      kind: {type: string}   # papers/kinds.py lists the kinds and the keys that each needs
      caption: {type: string}
      experiments: {$ref: "#/$defs/strings"}
      datasets: {$ref: "#/$defs/strings"}
      ensemble: {type: string}
      test: {type: string}
      x: {type: string}
      hue: {type: string}
      panel: {type: string}
      rows: {$ref: "#/$defs/strings"}
      columns: {type: string}
      k: {$ref: "#/$defs/counts"}
      r: {type: array, minItems: 1, items: {type: integer, minimum: 1, maximum: 10}}
      probabilities: {type: array, minItems: 1, items: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}}
      reps: {$ref: "#/$defs/count"}
      size: {type: boolean}
      centre: {type: boolean}
      cdf: {type: boolean}
      ow19_notation: {type: boolean}
