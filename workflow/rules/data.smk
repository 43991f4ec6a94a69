# Downloads, and the analysis of each data set.


checkpoint download:
    localrule: True
    priority: 2
    output:
        downloads.receipt("{source}"),
    log:
        "results/logs/download/{source}.log",
    shell:
        "{RUN} scripts.download {RESOLVED} {SCALE} {wildcards.source} {output} 2> {log}"


rule panel:
    input:
        of_job(raw_data),
    output:
        "results/{scale}/empirical/{dataset}/panel.parquet",
    params:
        recipe=of_job(recipes.panel),
    log:
        "results/{scale}/logs/panel/{dataset}.log",
    shell:
        "{RUN} scripts.panel {RESOLVED} {wildcards.scale} {wildcards.dataset} {output} 2> {log}"
        " && {STAMP} {params.recipe} {output}"


rule analyse:
    priority: 1
    input:
        rules.panel.output,
    output:
        "results/{scale}/empirical/{dataset}/analysis.json",
        [
            report(f"results/{{scale}}/empirical/{{dataset}}/{name}.csv", category=reported("Data sets"), subcategory="{dataset}")
            for name in ("tests", "vectors", "pairs")
        ],
    params:
        recipe=of_job(recipes.analyse),
    log:
        "results/{scale}/logs/analyse/{dataset}.log",
    shell:
        "{RUN} scripts.analyse {RESOLVED} {wildcards.scale} {wildcards.dataset} {output} 2> {log}"
        " && {STAMP} {params.recipe} {output}"
