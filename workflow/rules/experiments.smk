# Monte Carlo experiments. A shard's name is the digest of its code and settings, so an edit
# asks for new shards, and undoing the edit finds the old ones again.

SIMULATED = one_of([*CONFIG["experiments"], *entrants.names(CONFIG)])


# Only for an experiment with functions of the user's, whose cost no formula gives.
checkpoint time_functions:
    """Time a user's functions, to size the shards."""
    priority: 2
    input:
        of_job(lambda here, experiment, digest: placebo_panels(here, experiment)),
        always,
    output:
        "results/{scale}/timings/{experiment}/{digest}.json",
    wildcard_constraints:
        experiment=SIMULATED,
    resources:
        runtime=30,
    log:
        "results/{scale}/logs/time_functions/{experiment}-{digest}.log",
    shell:
        RUN + "simulations.time_functions {wildcards.scale} {wildcards.experiment} -i {input:q} -o {output:q} -l {log:q}"


rule simulate:
    """Make one shard of an experiment's draws."""
    priority: 1
    input:
        of_job(lambda here, experiment, digest: placebo_panels(here, experiment)),
    output:
        "results/{scale}/shards/{experiment}/{digest}.npz",
    wildcard_constraints:
        experiment=SIMULATED,
    log:
        "results/{scale}/logs/simulate/{experiment}-{digest}.log",
    shell:
        RUN + "simulations.simulate {wildcards.scale} {wildcards.experiment} -o {output:q} -l {log:q}"


# In a quick run, this also simulates a small experiment.
rule collect:
    """Merge an experiment's shards into its rates, summary and plot."""
    input:
        of_job(shards),
        of_job(panels_to_simulate),
        fingerprint("experiments.collect", after=of_job(shards)),
    output:
        draws="results/{scale}/experiments/{experiment}/draws.npz",
        rates=report("results/{scale}/experiments/{experiment}/rates.csv", category=reported("Experiments"), subcategory="{experiment}"),
        tables=[f"results/{{scale}}/experiments/{{experiment}}/{name}.csv" for name in ("summary", "differences", "failures", "timing")],
        plot=report("results/{scale}/experiments/{experiment}/plot.png", category=reported("Experiments"), subcategory="{experiment}"),
    log:
        "results/{scale}/logs/collect/{experiment}.log",
    shell:
        RUN + "experiments.collect {wildcards.scale} {wildcards.experiment} -i {input:q} -o {output:q} -l {log:q}"


rule write_up:
    """Write an experiment's draws, LaTeX table and further figures."""
    input:
        rules.collect.output.draws,
        fingerprint("write_up.write_up"),
    output:
        [f"results/{{scale}}/experiments/{{experiment}}/{name}" for name in ("draws.parquet", "table.tex", "pvalues.png", "size_power.png", "config.yaml")],
        [f"results/{{scale}}/experiments/{{experiment}}/phone/{name}.png" for name in ("plot", "pvalues", "size_power")],
    resources:
        mem_mb=2500,
    log:
        "results/{scale}/logs/write_up/{experiment}.log",
    shell:
        RUN + "write_up.write_up {wildcards.scale} {wildcards.experiment} -i {input:q} -o {output:q} -l {log:q}"


rule experiment_notebook:
    """Run the notebook of one experiment."""
    input:
        rules.collect.output.rates,
        rules.collect.output.tables[:3],
        rules.collect.output.plot,
        rules.write_up.output,
        fingerprint("notebooks.experiment_notebook"),
    output:
        "results/{scale}/experiments/{experiment}/notebook.ipynb",
        report("results/{scale}/experiments/{experiment}/notebook.html", category=reported("Experiments"), subcategory="{experiment}"),
    resources:
        mem_mb=2500,
    log:
        "results/{scale}/logs/experiment_notebook/{experiment}.log",
    shell:
        RUN + "notebooks.experiment_notebook {wildcards.scale} {wildcards.experiment} -i {input:q} -o {output:q} -l {log:q}"


# An input function for each method lets all their timings run at once.
rule league_table:
    """Merge the league's draws into its tables."""
    priority: 2
    input:
        [of_job(partial(method_shards, index)) for index in range(len(entrants.entries(CONFIG, "methods")))],
        of_job(league_panels),
        fingerprint("league_table.league", after=of_job(league_shards)),
    output:
        "results/{scale}/league/draws.npz",
        [f"results/{{scale}}/{file}" for file in LEAGUE_FILES],
    wildcard_constraints:
        scale="quick|paper" if entrants.held(CONFIG) else "(?!)",
    log:
        "results/{scale}/logs/league_table.log",
    shell:
        RUN + "league_table.league {wildcards.scale} -i {input:q} -o {output:q} -l {log:q}"
