#!/bin/sh
#$ -S /bin/sh
# properties = {properties}

# Snakemake fills this in for each job. The job leaves its exit code for status.sh, because many
# schedulers forget a job as soon as it ends. The last line enters the run's folder.
id=${{PBS_JOBID:-${{LSB_JOBID:-${{SLURM_JOB_ID:-${{JOB_ID:-unknown}}}}}}}}
trap 'exit 1' HUP INT TERM USR1 USR2 XCPU
trap 'code=$?; mkdir -p .snakemake/ended; echo $code > ".snakemake/ended/${{id%%.*}}"' EXIT
{exec_job}
