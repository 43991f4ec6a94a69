# Monte Carlo experiments. A shard's name is the digest of its code and settings, so an edit
# asks for new shards, and undoing the edit finds the old ones again.


# Only for an experiment with functions of the user's, whose cost no formula gives.
checkpoint time_functions:
    priority: 2
    input:
        of_job(lambda here, experiment, digest: placebo_panels(here, experiment)),
        always,
    output:
        "results/{scale}/timings/{experiment}/{digest}.json",
    log:
        "results/{scale}/logs/time_functions/{experiment}-{digest}.log",
    shell:
        RUN + "simulations.time_functions {wildcards.scale} {wildcards.experiment} -i {input:q} -o {output:q} -l {log:q}"


rule simulate:
    priority: 1
    input:
        of_job(lambda here, experiment, digest: placebo_panels(here, experiment)),
    output:
        "results/{scale}/shards/{experiment}/{digest}.npz",
    log:
        "results/{scale}/logs/simulate/{experiment}-{digest}.log",
    shell:
        RUN + "simulations.simulate {wildcards.scale} {wildcards.experiment} -o {output:q} -l {log:q}"


rule collect:
    input:
        of_job(shards),
        fingerprint("experiments.collect", after=of_job(shards)),
    output:
        draws="results/{scale}/experiments/{experiment}/draws.npz",
        rates=report("results/{scale}/experiments/{experiment}/rates.csv", category=reported("Experiments"), subcategory="{experiment}"),
    log:
        "results/{scale}/logs/collect/{experiment}.log",
    shell:
        RUN + "experiments.collect {wildcards.scale} {wildcards.experiment} -i {input:q} -o {output:q} -l {log:q}"


rule experiment_plot:
    input:
        rules.collect.output.draws,
        fingerprint("plots.experiment_plot"),
    output:
        report("results/{scale}/experiments/{experiment}/plot.png", category=reported("Experiments"), subcategory="{experiment}"),
    log:
        "results/{scale}/logs/experiment_plot/{experiment}.log",
    shell:
        RUN + "plots.experiment_plot {wildcards.scale} {wildcards.experiment} -i {input:q} -o {output:q} -l {log:q}"


rule draws_table:
    input:
        rules.collect.output.draws,
        fingerprint("experiments.draws_table"),
    output:
        "results/{scale}/experiments/{experiment}/draws.parquet",
    log:
        "results/{scale}/logs/draws_table/{experiment}.log",
    shell:
        RUN + "experiments.draws_table {wildcards.scale} {wildcards.experiment} -i {input:q} -o {output:q} -l {log:q}"


rule experiment_notebook:
    input:
        rules.collect.output.rates,
        rules.experiment_plot.output,
        rules.draws_table.output,
        fingerprint("notebooks.experiment_notebook"),
    output:
        "results/{scale}/experiments/{experiment}/notebook.ipynb",
        report("results/{scale}/experiments/{experiment}/notebook.html", category=reported("Experiments"), subcategory="{experiment}"),
    log:
        "results/{scale}/logs/experiment_notebook/{experiment}.log",
    shell:
        RUN + "notebooks.experiment_notebook {wildcards.scale} {wildcards.experiment} -i {input:q} -o {output:q} -l {log:q}"
