"""From raw data to rendered notebooks. README.md has the commands, and docs/code-map.md the stages.

The config is config.yaml, beside this file, with the files that it includes. --configfile, --config and a module's config go over it.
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


# The files of rules that the config includes.
for rule_file in RULE_FILES:

    include: rule_file


rule all:
    """Make all that the config describes, or what its "only" names. This is the default."""
    default_target: True
    input:
        lambda wildcards: ready(SCALE),
        lambda wildcards: finished(SCALE),
