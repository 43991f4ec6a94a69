# Every table and figure declared under "exhibits" in the config.

CAPTION = "../report/exhibit.rst"


rule figure:
    """Draw and score a figure of the config."""
    input:
        of_job(Layout.exhibit_inputs),
        fingerprint("figures.figure"),
    output:
        "results/{scale}/figures/{exhibit}.pdf",
        report("results/{scale}/figures/{exhibit}.png", CAPTION, reported("Figures")),
        multiext("results/{scale}/figures/{exhibit}", ".csv", ".yaml", ".json"),
        "results/{scale}/figures/phone/{exhibit}.png",
    wildcard_constraints:
        exhibit=exhibits_in("figures"),
    params:
        caption=lambda wildcards: CONFIG["exhibits"][wildcards.exhibit]["caption"],
    log:
        "results/{scale}/logs/figure/{exhibit}.log",
    shell:
        RUN + "figures.figure {wildcards.scale} {wildcards.exhibit} -i {input:q} -o {output:q} -l {log:q}"


rule table:
    """Make and score a table of the config."""
    input:
        of_job(Layout.exhibit_inputs),
        fingerprint("tables.table"),
    output:
        report("results/{scale}/tables/{exhibit}.csv", CAPTION, reported("Tables")),
        multiext("results/{scale}/tables/{exhibit}", ".tex", ".yaml", ".json"),
    wildcard_constraints:
        exhibit=exhibits_in("tables"),
    params:
        caption=lambda wildcards: CONFIG["exhibits"][wildcards.exhibit]["caption"],
    log:
        "results/{scale}/logs/table/{exhibit}.log",
    shell:
        RUN + "tables.table {wildcards.scale} {wildcards.exhibit} -i {input:q} -o {output:q} -l {log:q}"


rule panic:
    """Simulate PANIC's false rejections."""
    input:
        of_job(lambda here, exhibit: here.panel(CONFIG["exhibits"][exhibit]["datasets"][0])),
        fingerprint("tables.panic"),
    output:
        "results/{scale}/panic/{exhibit}.npz",
    log:
        "results/{scale}/logs/panic/{exhibit}.log",
    shell:
        RUN + "tables.panic {wildcards.scale} {wildcards.exhibit} -i {input:q} -o {output:q} -l {log:q}"
