# Monte Carlo experiments. A shard's name is the digest of its code and settings, so an edit
# asks for new shards, and undoing the edit finds the old ones again.


rule simulate:
    priority: 1
    output:
        "results/{scale}/shards/{experiment}/{digest}.npz",
    log:
        "results/{scale}/logs/simulate/{experiment}-{digest}.log",
    shell:
        "{RUN} scripts.simulate {RESOLVED} {wildcards.scale} {wildcards.experiment} {output} 2> {log}"


rule collect:
    input:
        lambda wildcards: list(layout(wildcards).tasks("experiments", wildcards.experiment)),
    output:
        draws="results/{scale}/experiments/{experiment}/draws.npz",
        rates="results/{scale}/experiments/{experiment}/rates.csv",
    params:
        lambda wildcards: digest("collect", CONFIG["experiments"][wildcards.experiment]),
    log:
        "results/{scale}/logs/collect/{experiment}.log",
    shell:
        "{RUN} scripts.collect {RESOLVED} {wildcards.scale} {wildcards.experiment} {output} 2> {log}"


rule experiment_plot:
    input:
        rules.collect.output.draws,
    output:
        "results/{scale}/experiments/{experiment}/plot.png",
    params:
        lambda wildcards: digest("experiment_plot"),
    log:
        "results/{scale}/logs/experiment_plot/{experiment}.log",
    shell:
        "{RUN} scripts.experiment_plot {RESOLVED} {wildcards.scale} {wildcards.experiment} {output} 2> {log}"


onstart:
    pending = {}
    for job in workflow.dag.needrun_jobs():
        if job.rule.name in ("simulate", "ensemble"):
            section = "experiments" if job.rule.name == "simulate" else "ensembles"
            path = str(job.output[0])
            pending[path] = plan.seconds(layout(job.wildcards).task(section, job.wildcards[section[:-1]], path))
    progress.follow(pending)
