# Notebooks, the front page, and the end of a run.


rule notebook:
    input:
        of_job(notebook_inputs),
    output:
        "results/{scale}/notebooks/{notebook}.ipynb",
        report("results/{scale}/notebooks/{notebook}.html", category=reported("Notebooks")),
    wildcard_constraints:
        notebook=one_of([*filter(LAYOUTS[SCALE].shown_in, configuration.NOTEBOOKS), *CONFIG["datasets"]]),
    params:
        recipe=of_job(lambda here, notebook: recipes.notebook(here, notebook, missing_for_notebook(here, notebook))),
        missing=of_job(missing_for_notebook),
    log:
        "results/{scale}/logs/notebook/{notebook}.log",
    shell:
        "{RUN} scripts.notebook {RESOLVED} {wildcards.scale} {wildcards.notebook} {output} {params.missing} 2> {log}"
        " && {STAMP} {params.recipe} {output}"


rule front_page:
    input:
        of_job(front_page_inputs),
    output:
        "results/{scale}/index.html",
        [report(f"results/{{scale}}/{name}", category=reported("Scorecard and provenance")) for name in FRONT_FILES],
    params:
        recipe=of_job(lambda here: recipes.front_page(here, missing_overall(here))),
        missing=of_job(missing_overall),
    log:
        "results/{scale}/logs/front_page.log",
    shell:
        "{RUN} scripts.front_page {RESOLVED} {wildcards.scale} {params.missing} 2> {log}"
        " && {STAMP} {params.recipe} {output}"


# It always fails. It is asked for only when required data is missing, and waits for everything else.
rule require_data:
    localrule: True
    input:
        "results/{scale}/index.html",
    output:
        "results/{scale}/all_data_present",
    log:
        "results/{scale}/logs/require_data.log",
    shell:
        "echo 'Required data is missing. The last lines of the run say which.' > {log}; false"


rule publish:
    localrule: True
    input:
        publishable,
        lambda wildcards: ready(LAYOUTS["paper"]),
    log:
        "results/paper/logs/publish.log",
    shell:
        "{RUN} scripts.publish {RESOLVED} paper 2> {log}"
