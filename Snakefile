"""From raw data to rendered notebooks. README.md has the commands, and docs/code-map.md the stages.

The config is config.yaml, beside this file. --configfile, --config and a module's config go over it.
"""


report: "workflow/report/workflow.rst"


include: "workflow/rules/undocumented.smk"
include: "workflow/rules/common.smk"
include: "workflow/rules/inputs.smk"
include: "workflow/rules/data.smk"
include: "workflow/rules/laws.smk"
include: "workflow/rules/experiments.smk"
include: "workflow/rules/exhibits.smk"
include: "workflow/rules/pages.smk"
include: "workflow/rules/run.smk"


rule all:
    default_target: True
    input:
        lambda wildcards: ready(SCALE),
        lambda wildcards: finished(SCALE),
