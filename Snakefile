"""From raw data to rendered notebooks. README.md has the commands, and docs/code-map.md the stages."""

from pathlib import Path


configfile: Path(workflow.basedir, "config.yaml")


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/inputs.smk"
include: "workflow/rules/data.smk"
include: "workflow/rules/laws.smk"
include: "workflow/rules/experiments.smk"
include: "workflow/rules/exhibits.smk"
include: "workflow/rules/pages.smk"


rule all:
    default_target: True
    input:
        lambda wildcards: ready(LAYOUTS[SCALE]),
        lambda wildcards: finished(SCALE),


include: "workflow/rules/run.smk"
