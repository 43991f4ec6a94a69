"""A function for each rule. It takes the layout, the rule's wildcards after the scale, and then the rule's outputs.

Whatever it prints goes to its log, and a sentence that it returns goes to the console.

Beside a job ``name`` stands ``name_settings``. That returns all that decides the job's outputs, apart from its input files
and the code that its module imports. The job reruns when those settings change, so one that is left out gives stale results.
Snakemake imports these modules to call them, so a job imports what is slow to load inside its own function.
"""
