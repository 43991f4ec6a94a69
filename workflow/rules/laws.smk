# The limit laws: regenerate the shipped tables, and simulate the Airy₁ points as a check.


rule airy_part:
    """Compute a part of the exact Airy table."""
    priority: 1
    output:
        "results/{scale}/airy/parts/{digest}/{grid,standard|fine}-{part,[0-9]+}.npz",
    log:
        "results/{scale}/logs/airy_part/{digest}-{grid}-{part}.log",
    shell:
        RUN + "laws.airy_part {wildcards.scale} {wildcards.grid} {wildcards.part} -o {output:q} -l {log:q}"


rule airy_table:
    """Join the parts of the exact Airy table."""
    input:
        of_job(Layout.airy_parts),
        fingerprint("laws.airy_table"),
    output:
        "results/{scale}/airy/{grid,standard|fine}.csv",
    log:
        "results/{scale}/logs/airy_table/{grid}.log",
    shell:
        RUN + "laws.airy_table {wildcards.scale} {wildcards.grid} -i {input:q} -o {output:q} -l {log:q}"


rule airy_compare:
    """Compare the new Airy table with the shipped one."""
    input:
        of_job(lambda here: list(here.airy_tables().values())),
        fingerprint("laws.airy_compare"),
    output:
        "results/{scale}/airy/convergence.csv",
    log:
        "results/{scale}/logs/airy_compare.log",
    shell:
        RUN + "laws.airy_compare {wildcards.scale} -i {input:q} -o {output:q} -l {log:q}"


rule ensemble:
    """Simulate Airy points from random matrices."""
    priority: 1
    output:
        "results/{scale}/airy/shards/{ensemble}/{digest}.npz",
    log:
        "results/{scale}/logs/ensemble/{ensemble}-{digest}.log",
    shell:
        RUN + "simulations.ensemble {wildcards.scale} {wildcards.ensemble} -o {output:q} -l {log:q}"


rule johansen_sample:
    """Simulate the limit of Johansen's statistics at one size."""
    input:
        fingerprint("laws.johansen_sample", scale="paper"),
    output:
        "results/paper/johansen/sample-{n,[0-9]+}.npz",
    resources:
        mem_mb=2500,
        runtime=30,
    log:
        "results/paper/logs/johansen_sample/{n}.log",
    shell:
        RUN + "laws.johansen_sample paper {wildcards.n} -i {input:q} -o {output:q} -l {log:q}"


# Its output is what src/hdcoint/distributions ships.
rule johansen_table:
    """Make the shipped table of Johansen's limits again. It is no part of all."""
    input:
        lambda wildcards: local(layout("paper").johansen_samples()),
        fingerprint("laws.johansen_table", scale="paper"),
    output:
        "results/paper/johansen/johansen_limit.csv",
    resources:
        mem_mb=3500,
    log:
        "results/paper/logs/johansen_table.log",
    shell:
        RUN + "laws.johansen_table paper -i {input:q} -o {output:q} -l {log:q}"
