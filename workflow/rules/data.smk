# Downloads, and the analysis of each data set.


# A download that fails leaves a receipt too, so that the run can go on without that source.
checkpoint download:
    """Fetch one source's raw file."""
    localrule: True
    priority: 2
    input:
        always,
    output:
        "data/raw/receipts/{source}.json",
    log:
        "results/logs/download/{source}.log",
    shell:
        RUN + "data.download paper {wildcards.source} -i {input:q} -o {output:q} -l {log:q}"


# A checkpoint, because the shards of its placebos are named by its numbers.
checkpoint panel:
    """Read a data set into the levels that are tested."""
    priority: 2
    input:
        of_job(raw_data),
        fingerprint("data.panel"),
    output:
        levels="results/{scale}/empirical/{dataset}/panel.parquet",
        checksum="results/{scale}/empirical/{dataset}/panel.sha256",
    resources:
        mem_mb=2500,
    log:
        "results/{scale}/logs/panel/{dataset}.log",
    shell:
        RUN + "data.panel {wildcards.scale} {wildcards.dataset} -i {input:q} -o {output:q} -l {log:q}"


rule analyse:
    """Run every test on a data set."""
    priority: 2
    input:
        rules.panel.output.levels,
        fingerprint("data.analyse"),
    output:
        "results/{scale}/empirical/{dataset}/analysis.json",
        [
            report(f"results/{{scale}}/empirical/{{dataset}}/{name}.csv", category=reported("Data sets"), subcategory="{dataset}")
            for name in EMPIRICAL_TABLES
        ],
    resources:
        mem_mb=2500,
        runtime=60,
    log:
        "results/{scale}/logs/analyse/{dataset}.log",
    shell:
        RUN + "data.analyse {wildcards.scale} {wildcards.dataset} -i {input:q} -o {output:q} -l {log:q}"
