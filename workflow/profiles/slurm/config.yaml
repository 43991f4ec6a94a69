# snakemake --profile workflow/profiles/slurm. docs/clusters.md says how to name an account and a partition.
executor: slurm
jobs: 200
latency-wait: 60
show-failed-logs: true

# Memory in MB and run time in minutes. Two Snakemake processes run beside each job; docs/clusters.md has the peaks.
# A rule that needs more says so itself, since --set-resources would replace a list of them here.
default-resources: {mem_mb: 1500, disk_mb: 1000, runtime: 15}
