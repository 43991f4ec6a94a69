# Snakemake applies this to every run, through the "profiles" link at the top of the checkout.
rerun-incomplete: true   # a killed run resumes with the same command
keep-going: true
scheduler: greedy
max-jobs-per-timespan: 1000/10s   # the usual rate; cancel_timers in rules/undocumented.smk has the reason
