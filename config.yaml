# yaml-language-server: $schema=config/schema.json
#
# To add something, take the # off an example below, and edit it. Then run it alone:
#   make quick CONFIG=only=heavy_tails                    with few draws
#   snakemake --cores all --config only=heavy_tails       with all draws
# docs/chapter.md leads from here to a thesis chapter, and docs/workflow.md has the rules of this file.

scale: paper          # or quick: fewer draws, the same exhibits
seed: 0               # the master seed of every simulation
require_data: false   # at quick scale, fail when a data set cannot be downloaded
shard_seconds: 60     # the estimated length of one simulation job

# These are read first, and this file goes over them. Delete a line to leave that part out.
include:
  - config/tutorial.yaml
  - config/bg22.yaml
  - config/bg25.yaml
  - config/ow19.yaml
  - config/bgk.yaml
  - config/panels.yaml
  - config/robustness.yaml
  - config/league.yaml
  # - docs/example/chapter/chapter.yaml   # a worked chapter, with functions, a notebook and a rule of its own

# Your data. Each entry gets all tests and a notebook. docs/your-data.md has the keys.
datasets:
  # my_prices: {path: docs/example/prices.csv, log: true, k: [1, 2]}

# Your Monte Carlo experiments. docs/experiments.md has the keys.
experiments:
  # heavy_tails:
  #   grid: {N: [10, 20, 40], T: [300], errors.df: [2, 5]}
  #   process: {errors: {law: student_t}}
  #   tests: [{method: bykhovskaya_gorin, label: BG}, {method: johansen, label: Johansen}]
  #   reps: 2000

  # bg22_size: {reps: 100}   # changes a part of an included entry
  # bg25_size: null          # removes one, with the exhibits that need it

# Your figures and tables. docs/exhibits.md has the kinds.
exhibits:
  # tails_figure:
  #   {kind: rates, experiments: [heavy_tails], x: N, hue: test, panel: errors.df, caption: Size under t errors.}
  # tails_table:
  #   kind: rate_table
  #   experiments: [heavy_tails]
  #   rows: [errors.df, N]
  #   columns: test
  #   caption: 'Size (%) under \(t_\nu\) errors.'
  #   latex: {float: true}

# Your notebooks. Each gets the variable `results`, and joins the front page. docs/own-notebooks.md has more.
notebooks:
  # my_notebook: {path: notebooks/restyled.ipynb, needs: [tutorial_size], parameters: {palette: Set2}}

# The files that your own rules make. Put the rules in a .smk file, and add that to `include`.
targets:
  # my_table: "results/{scale}/mine/table.csv"
