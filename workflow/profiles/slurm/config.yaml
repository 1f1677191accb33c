# snakemake --profile workflow/profiles/slurm
executor: slurm

# Your partition and account. Left out, SLURM's defaults apply.
default-resources:
  # - slurm_partition=my-partition
  # - slurm_account=my-account

jobs: 1000        # in the queue at once; lower it if your cluster allows fewer
cores: 8          # the most that one job asks for
local-cores: 2    # on the submitting host: downloads, verdicts and the report
retries: 2        # each retry doubles a job's memory and run time
latency-wait: 60  # shared file systems show new files late
keep-going: true
rerun-incomplete: true

# Second-long jobs travel together, so as not to swamp the scheduler.
group-components:
  - short=16
  - present=8
