# Every table and figure declared under "exhibits" in the config.


def exhibits_in(folder):
    return one_of(name for name in CONFIG["exhibits"] if LAYOUTS[SCALE].folder(name) == folder)


def exhibit_inputs(wildcards):
    return layout(wildcards).exhibit_inputs(wildcards.exhibit)


def exhibit_settings(script):
    def settings(wildcards):
        spec = CONFIG["exhibits"][wildcards.exhibit]
        printed = digests.of_files(digests.ROOT / f"data/published/{wildcards.exhibit}.csv")
        return digest(script, spec, printed, [CONFIG["datasets"][name] for name in spec.get("datasets", [])])

    return settings


rule figure:
    input:
        exhibit_inputs,
    output:
        multiext("results/{scale}/figures/{exhibit}", ".pdf", ".png", ".json"),
    wildcard_constraints:
        exhibit=exhibits_in("figures"),
    params:
        exhibit_settings("figure"),
    log:
        "results/{scale}/logs/figure/{exhibit}.log",
    shell:
        "{RUN} scripts.figure {RESOLVED} {wildcards.scale} {wildcards.exhibit} {output} 2> {log}"


rule table:
    input:
        exhibit_inputs,
    output:
        multiext("results/{scale}/tables/{exhibit}", ".csv", ".tex", ".json"),
    wildcard_constraints:
        exhibit=exhibits_in("tables"),
    params:
        exhibit_settings("table"),
    log:
        "results/{scale}/logs/table/{exhibit}.log",
    shell:
        "{RUN} scripts.table {RESOLVED} {wildcards.scale} {wildcards.exhibit} {output} 2> {log}"


rule panic:
    input:
        lambda wildcards: layout(wildcards).panel(CONFIG["exhibits"][wildcards.exhibit]["datasets"][0]),
    output:
        "results/{scale}/panic/{exhibit}.npz",
    params:
        lambda wildcards: digest("panic", CONFIG["exhibits"][wildcards.exhibit]["reps"], CONFIG["seed"]),
    log:
        "results/{scale}/logs/panic/{exhibit}.log",
    shell:
        "{RUN} scripts.panic {RESOLVED} {wildcards.scale} {wildcards.exhibit} {output} 2> {log}"
