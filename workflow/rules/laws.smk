# The limit laws: regenerate the shipped tables, and simulate the Airy₁ points as a check.


rule airy_part:
    priority: 1
    output:
        "results/{scale}/airy/parts/{digest}/{grid,standard|fine}-{part,[0-9]+}.npz",
    log:
        "results/{scale}/logs/airy_part/{digest}-{grid}-{part}.log",
    shell:
        "{RUN} scripts.airy_part {RESOLVED} {wildcards.scale} {wildcards.grid} {wildcards.part} {output} 2> {log}"


rule airy_table:
    input:
        lambda wildcards: layout(wildcards).airy_parts(wildcards.grid),
    output:
        "results/{scale}/airy/{grid,standard|fine}.csv",
    params:
        recipe=of_job(recipes.airy_table),
    log:
        "results/{scale}/logs/airy_table/{grid}.log",
    shell:
        "{RUN} scripts.airy_table {RESOLVED} {wildcards.scale} {wildcards.grid} {output} {input} 2> {log}"
        " && {STAMP} {params.recipe} {output}"


rule airy_compare:
    input:
        lambda wildcards: [f"results/{wildcards.scale}/airy/{grid}.csv" for grid in layout(wildcards).airy_grids],
    output:
        "results/{scale}/airy/convergence.csv",
    params:
        recipe=of_job(recipes.airy_compare),
    log:
        "results/{scale}/logs/airy_compare.log",
    shell:
        "{RUN} scripts.airy_compare {RESOLVED} {wildcards.scale} {output} {input} 2> {log}"
        " && {STAMP} {params.recipe} {output}"


rule ensemble:
    priority: 1
    output:
        "results/{scale}/airy/shards/{ensemble}/{digest}.npz",
    log:
        "results/{scale}/logs/ensemble/{ensemble}-{digest}.log",
    shell:
        "{RUN} scripts.ensemble {RESOLVED} {wildcards.scale} {wildcards.ensemble} {output} 2> {log}"


rule johansen_sample:
    output:
        "results/paper/johansen/sample-{n,[0-9]+}.npz",
    params:
        recipe=lambda wildcards: recipes.johansen_sample(),
    log:
        "results/paper/logs/johansen_sample/{n}.log",
    shell:
        "{RUN} scripts.johansen_sample {RESOLVED} paper {wildcards.n} {output} 2> {log}"
        " && {STAMP} {params.recipe} {output}"


# Outside the default target. Its output is what src/hdcoint/distributions ships.
rule johansen_table:
    input:
        johansen_samples,
    output:
        "results/paper/johansen/johansen_limit.csv",
    params:
        recipe=lambda wildcards: recipes.johansen_table(),
    log:
        "results/paper/logs/johansen_table.log",
    shell:
        "{RUN} scripts.johansen_table {RESOLVED} paper {output} {input} 2> {log}"
        " && {STAMP} {params.recipe} {output}"
