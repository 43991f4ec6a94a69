"""Our own methods: the panel test, the rank, the scans of pairs and baskets, and the verdict of `check`.

docs/robust.md defines them. They rest on simulation, and no theorem backs them. A call passes through three stages:

1. `null/` fits a model of the panel that has no cointegration, and draws from it.
2. `searches/` compares the data's statistics, which are in `ratios`, with those of the draws. `bootstrap` gives all
   the searches one set of draws.
3. `panel_test`, `rank`, `pairs` and `baskets` each have a public function and its result. `check` joins all four.
   For `rank`, `trends` counts by running such searches on fewer and fewer combinations.

`constants` has every tuned number that can move a p-value, a rank or a find.
"""
