# Monte Carlo experiments. A shard's name is the digest of its code and settings, so an edit
# asks for new shards, and undoing the edit finds the old ones again.


# Only for an experiment with functions of the user's, whose cost no formula gives.
checkpoint time_functions:
    priority: 2
    input:
        named_by_panels,
    output:
        "results/{scale}/timings/{experiment}/{digest}.json",
    log:
        "results/{scale}/logs/time_functions/{experiment}-{digest}.log",
    shell:
        "{RUN} scripts.time_functions {RESOLVED} {wildcards.scale} {wildcards.experiment} {output} 2> {log}"


rule simulate:
    priority: 1
    input:
        named_by_panels,
    output:
        "results/{scale}/shards/{experiment}/{digest}.npz",
    log:
        "results/{scale}/logs/simulate/{experiment}-{digest}.log",
    shell:
        "{RUN} scripts.simulate {RESOLVED} {wildcards.scale} {wildcards.experiment} {output} 2> {log}"


rule collect:
    input:
        of_job(shards),
        of_job(placebo_panels),
    output:
        draws="results/{scale}/experiments/{experiment}/draws.npz",
        rates=report("results/{scale}/experiments/{experiment}/rates.csv", category=reported("Experiments"), subcategory="{experiment}"),
    params:
        recipe=of_job(recipes.collect),
    log:
        "results/{scale}/logs/collect/{experiment}.log",
    shell:
        "{RUN} scripts.collect {RESOLVED} {wildcards.scale} {wildcards.experiment} {output} 2> {log}"
        " && {STAMP} {params.recipe} {output}"


rule experiment_plot:
    input:
        rules.collect.output.draws,
    output:
        report("results/{scale}/experiments/{experiment}/plot.png", category=reported("Experiments"), subcategory="{experiment}"),
    params:
        recipe=of_job(recipes.experiment_plot),
    log:
        "results/{scale}/logs/experiment_plot/{experiment}.log",
    shell:
        "{RUN} scripts.experiment_plot {RESOLVED} {wildcards.scale} {wildcards.experiment} {output} 2> {log}"
        " && {STAMP} {params.recipe} {output}"


rule draws_table:
    input:
        rules.collect.output.draws,
    output:
        "results/{scale}/experiments/{experiment}/draws.parquet",
    params:
        recipe=of_job(recipes.draws_table),
    log:
        "results/{scale}/logs/draws_table/{experiment}.log",
    shell:
        "{RUN} scripts.draws_table {RESOLVED} {wildcards.scale} {wildcards.experiment} {output} 2> {log}"
        " && {STAMP} {params.recipe} {output}"


rule experiment_notebook:
    input:
        rules.collect.output.rates,
        rules.experiment_plot.output,
        rules.draws_table.output,
    output:
        "results/{scale}/experiments/{experiment}/notebook.ipynb",
        report("results/{scale}/experiments/{experiment}/notebook.html", category=reported("Experiments"), subcategory="{experiment}"),
    params:
        recipe=of_job(recipes.experiment_notebook),
    log:
        "results/{scale}/logs/experiment_notebook/{experiment}.log",
    shell:
        "{RUN} scripts.experiment_notebook {RESOLVED} {wildcards.scale} {wildcards.experiment} {output} 2> {log}"
        " && {STAMP} {params.recipe} {output}"
