# snakemake --profile workflow/profiles/slurm. docs/clusters.md says how to name an account and a partition.
executor: slurm
jobs: 200
latency-wait: 60
show-failed-logs: true

# Memory in MB and run time in minutes. Two Snakemake processes run beside each job; docs/clusters.md has the peaks.
default-resources: {mem_mb: 1500, disk_mb: 1000, runtime: 15}
set-resources:
  time_functions: {runtime: 30}
  johansen_sample: {mem_mb: 2500, runtime: 30}
  johansen_table: {mem_mb: 3500}
  write_up: {mem_mb: 2500}
  experiment_notebook: {mem_mb: 2500}
  panel: {mem_mb: 2500}     # these four grow with your own data
  analyse: {mem_mb: 2500, runtime: 60}
  notebook: {mem_mb: 2500, runtime: 60}
  own_notebook: {mem_mb: 2500, runtime: 60}
