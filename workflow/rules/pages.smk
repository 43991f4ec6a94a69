# Notebooks, the front page, and the end of a run.

NOTEBOOKS = [name for name in validation.NOTEBOOKS if DECLARED.shown_in(name)]
NOTEBOOKS += CONFIG["datasets"]
if entrants.held(CONFIG):
    NOTEBOOKS.append(entrants.NAME)


rule notebook:
    """Run the notebook of a paper, another topic or a data set."""
    priority: 1
    input:
        of_job(notebook_inputs),
        fingerprint("notebooks.notebook"),
    output:
        "results/{scale}/notebooks/{notebook}.ipynb",
        report("results/{scale}/notebooks/{notebook}.html", category=reported("Notebooks")),
    wildcard_constraints:
        notebook=one_of(NOTEBOOKS),
    resources:
        mem_mb=2500,
        runtime=60,
    log:
        "results/{scale}/logs/notebook/{notebook}.log",
    shell:
        RUN + "notebooks.notebook {wildcards.scale} {wildcards.notebook} -i {input:q} -o {output:q} -l {log:q}"


rule own_notebook:
    """Run a notebook of the user's."""
    input:
        of_job(Layout.own_notebook_inputs),
        fingerprint("own_notebooks.own_notebook"),
    output:
        "results/{scale}/notebooks/{notebook}.ipynb",
        report("results/{scale}/notebooks/{notebook}.html", category=reported("Notebooks")),
    wildcard_constraints:
        notebook=one_of(CONFIG["notebooks"]),
    resources:
        mem_mb=2500,
        runtime=60,
    log:
        "results/{scale}/logs/own_notebook/{notebook}.log",
    shell:
        RUN + "own_notebooks.own_notebook {wildcards.scale} {wildcards.notebook} -i {input:q} -o {output:q} -l {log:q}"


rule front_page:
    """Write the front page, the scorecard and the provenance."""
    input:
        of_job(front_page_inputs),
        fingerprint("finish.front_page"),
    output:
        "results/{scale}/index.html",
        [report(f"results/{{scale}}/{name}", category=reported("Scorecard and provenance")) for name in FRONT_FILES],
    log:
        "results/{scale}/logs/front_page.log",
    shell:
        RUN + "finish.front_page {wildcards.scale} -i {input:q} -o {output:q} -l {log:q}"


# It always fails. It is asked for only when required data is missing, and waits for everything else.
rule require_data:
    """Fail, because required data is missing."""
    localrule: True
    input:
        "results/{scale}/index.html",
    output:
        "results/{scale}/all_data_present",
    log:
        "results/{scale}/logs/require_data.log",
    shell:
        RUN + "finish.require_data {wildcards.scale} -o {output:q} -l {log:q}"


rule publish:
    """Run the paper scale, and copy its small outputs to results/published."""
    localrule: True
    input:
        publishable,
        lambda wildcards: ready("paper"),
    log:
        "results/paper/logs/publish.log",
    shell:
        RUN + "finish.publish paper -l {log:q}"
