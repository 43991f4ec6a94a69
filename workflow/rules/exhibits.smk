# Every table and figure declared under "exhibits" in the config.

CAPTION = "../report/exhibit.rst"


rule figure:
    input:
        of_job(Layout.exhibit_inputs),
    output:
        "results/{scale}/figures/{exhibit}.pdf",
        report("results/{scale}/figures/{exhibit}.png", CAPTION, reported("Figures")),
        multiext("results/{scale}/figures/{exhibit}", ".yaml", ".json"),
    wildcard_constraints:
        exhibit=exhibits_in("figures"),
    params:
        recipe=of_job(recipes.exhibit),
    log:
        "results/{scale}/logs/figure/{exhibit}.log",
    shell:
        "{RUN} scripts.figure {RESOLVED} {wildcards.scale} {wildcards.exhibit} {output} 2> {log}"
        " && {STAMP} {params.recipe} {output}"


rule table:
    input:
        of_job(Layout.exhibit_inputs),
    output:
        report("results/{scale}/tables/{exhibit}.csv", CAPTION, reported("Tables")),
        multiext("results/{scale}/tables/{exhibit}", ".tex", ".yaml", ".json"),
    wildcard_constraints:
        exhibit=exhibits_in("tables"),
    params:
        recipe=of_job(recipes.exhibit),
    log:
        "results/{scale}/logs/table/{exhibit}.log",
    shell:
        "{RUN} scripts.table {RESOLVED} {wildcards.scale} {wildcards.exhibit} {output} 2> {log}"
        " && {STAMP} {params.recipe} {output}"


rule panic:
    input:
        lambda wildcards: layout(wildcards).panel(CONFIG["exhibits"][wildcards.exhibit]["datasets"][0]),
    output:
        "results/{scale}/panic/{exhibit}.npz",
    params:
        recipe=of_job(recipes.panic),
    log:
        "results/{scale}/logs/panic/{exhibit}.log",
    shell:
        "{RUN} scripts.panic {RESOLVED} {wildcards.scale} {wildcards.exhibit} {output} 2> {log}"
        " && {STAMP} {params.recipe} {output}"
