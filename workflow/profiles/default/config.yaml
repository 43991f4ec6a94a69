# Snakemake applies this to every run, through the "profiles" link at the top of the checkout.
rerun-incomplete: true   # a killed run resumes with the same command
keep-going: true
show-failed-logs: true
scheduler: greedy
