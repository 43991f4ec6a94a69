$schema: https://json-schema.org/draft/2020-12/schema
description: An experiment, as docs/experiments.md explains it. Each method has the schema of its own options.

$defs:
  count: {type: integer, minimum: 1}
  draws: {type: integer, minimum: 1, maximum: 100000000}
  rank: {type: [integer, string]}   # matrices.py checks it
  by_series:
    type: [number, array, object]
    items: {type: number}
    additionalProperties: false
    required: [std]
    properties: {std: {type: number, minimum: 0}}

  experiment:
    type: object
    additionalProperties: false
    required: [grid, tests, reps]
    properties:
      grid:
        description: The axes, whose combinations are the cells. N is required, with one of T and T/N.
        type: object
        additionalProperties: {type: [array, object, number, string], minItems: 1, minProperties: 1}
      process: {type: object}   # checked against "process" below, once the grid has filled it in
      tests:
        description: The methods that see each draw. Each names a built-in method, or a function of yours.
        type: array
        minItems: 1
        items: {type: object}
      reps: {description: The draws of each cell., $ref: "#/$defs/draws"}
      quick_reps: {description: The draws of each cell in a quick run., $ref: "#/$defs/draws"}
      keep: {description: What else to store of each draw., type: array, items: {enum: [spectrum, totals, change]}}
      size_adjust:
        description: The values on the grid that make a cell the null of the others.
        type: object
        minProperties: 1
        additionalProperties: {type: [number, string, boolean]}
      failures: {description: What to do with a draw that raises., enum: [stop, count]}
      latex:
        description: The style of the experiment's table.tex.
        type: object
        additionalProperties: false
        properties:
          booktabs: {type: boolean}
          float: {type: boolean}
          labels: {type: object, additionalProperties: {type: string}}
          measures: {type: array, items: {type: string}, minItems: 1}

  sizes:
    properties: {N: {$ref: "#/$defs/count"}, T: {$ref: "#/$defs/count"}, T/N: {type: number, exclusiveMinimum: 0}}

  process:
    type: object
    additionalProperties: false
    if: {required: [function]}
    then: {propertyNames: {enum: [function, options]}}
    else: {dependentRequired: {options: [function]}, dependentSchemas: {placebo: {propertyNames: {enum: [placebo]}}}}
    properties:
      function: true   # functions.py checks it
      options: {type: object}
      placebo: true    # placebo.py checks it
      pi: {$ref: "#/$defs/matrix"}
      gamma: {type: array, items: {$ref: "#/$defs/matrix"}}
      ma: {type: array, items: {$ref: "#/$defs/matrix"}}
      factors:
        type: object
        additionalProperties: false
        required: [count]
        properties:
          count: {type: integer, minimum: 0}
          std: {type: number, minimum: 0}
          rho: {type: number, exclusiveMinimum: -1, exclusiveMaximum: 1}
      mix: {type: boolean}
      seasonal:
        type: object
        additionalProperties: false
        required: [period, std]
        properties: {period: {type: integer, minimum: 2}, std: {type: number, minimum: 0}}
      outliers:
        type: object
        additionalProperties: false
        required: [share, std]
        properties: {share: {type: number, minimum: 0, maximum: 1}, std: {type: number, minimum: 0}}
      average: {$ref: "#/$defs/count"}
      drift: {type: [number, array], items: {type: number}}
      x0: {$ref: "#/$defs/by_series"}
      breaks:
        type: object
        additionalProperties: false
        properties:
          at: {type: number, minimum: 0, maximum: 1}
          level: {$ref: "#/$defs/by_series"}
          trend: {$ref: "#/$defs/by_series"}
      fractional:
        type: object
        additionalProperties: false
        required: [d]
        properties: {d: {$ref: "#/$defs/coefficients"}, rank: {$ref: "#/$defs/rank"}}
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

  coefficients:
    type: [number, array, object]
    minItems: 1
    items: {type: number}
    additionalProperties: false
    required: [from, to]
    properties: {from: {type: number}, to: {type: number}}

  factor: {type: array, minItems: 1, items: {type: [array, number], minItems: 1, items: {type: number}}}   # rows, or one column

  matrix:
    type: [number, array, object]
    minItems: 1
    items: {type: array, minItems: 1, items: {type: number}}
    additionalProperties: false
    minProperties: 1
    properties:
      entries: {$ref: "#/$defs/entries"}
      alpha: {$ref: "#/$defs/factor"}
      beta: {$ref: "#/$defs/factor"}
      sum: {type: array, minItems: 1, items: {$ref: "#/$defs/matrix"}}
      family: {enum: [diagonal, autoregressive, column, pair, random_dense, random_rank_one, random_symmetric]}
      value: {$ref: "#/$defs/coefficients"}
      rho: {$ref: "#/$defs/coefficients"}
      lambda: {type: number}
      radius: {type: number, minimum: 0}
      column: {$ref: "#/$defs/count"}
      rank: {$ref: "#/$defs/rank"}
    if: {type: object, required: [family]}
    else:
      if: {anyOf: [{required: [alpha]}, {required: [beta]}]}
      then: {required: [alpha, beta], propertyNames: {enum: [alpha, beta]}}
      else: {maxProperties: 1, propertyNames: {enum: [entries, sum]}}
    then:
      allOf:
        - if: {properties: {family: {const: diagonal}}}
          then: {required: [value], propertyNames: {enum: [family, value, rank]}}
        - if: {properties: {family: {const: autoregressive}}}
          then: {required: [rho], propertyNames: {enum: [family, rho, rank]}}
        - if: {properties: {family: {const: column}}}
          then: {required: [value], propertyNames: {enum: [family, value, column]}}
        - if: {properties: {family: {const: pair}}}
          then: {required: [rho], propertyNames: {enum: [family, rho]}, properties: {rho: {type: number}}}
        - if: {properties: {family: {const: random_dense}}}
          then: {required: [radius], propertyNames: {enum: [family, radius]}}
        - if: {properties: {family: {const: random_symmetric}}}
          then: {required: [lambda], propertyNames: {enum: [family, lambda]}}
        - if: {properties: {family: {const: random_rank_one}}}
          then: {propertyNames: {enum: [family]}}
