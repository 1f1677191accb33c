# snakemake --profile workflow/profiles/generic
executor: cluster-generic

# Your scheduler's submit command, with your queue and account. {resources.runtime} is in minutes.
# This one is for PBS Pro; the others are starting points.
cluster-generic-submit-cmd: >-
  qsub -V -l select=1:ncpus={threads}:mem={resources.mem_mb}mb -l walltime={resources.runtime}:00
# Grid Engine:
#   qsub -V -cwd -terse -pe smp {threads} -l h_rt=0:{resources.runtime}:0
# LSF, with bkill to cancel, which needs the bare number of the job:
#   sh -c 'bsub -n {threads} -R "span[hosts=1]" -M {resources.mem_mb}MB -W {resources.runtime} "$0"
#   | sed -n "s/^Job <\([0-9]*\)>.*/\1/p"'
cluster-generic-cancel-cmd: qdel

jobs: 1000        # in the queue at once; lower it if your cluster allows fewer
cores: 8          # the most that one job, or one group of jobs, asks for
local-cores: 2    # on the submitting host: downloads, verdicts and the report
retries: 2        # each retry doubles a job's memory and run time
latency-wait: 60  # shared file systems show new files late
keep-going: true
rerun-incomplete: true

# Second-long jobs travel together, so as not to swamp the scheduler.
group-components:
  - short=32
  - present=16

# A killed job cannot report its own end, so status.sh asks the scheduler, if it is one that the
# script knows. This folder is looked for on the command line, since the paths that Snakemake makes
# by itself break at a space or with --directory.
__use_yte__: true
__definitions__:
  - import os, shlex, shutil, sys
  - words = [word.removeprefix("--profile=") for word in sys.argv]
  - folders = [os.path.abspath(word) for word in words if os.path.isfile(f"{word}/jobscript.sh")]
  - here = folders[-1] if folders else ""
?if shutil.which("qstat") or shutil.which("bjobs"):
  cluster-generic-status-cmd: ?shlex.quote(os.path.join(here, "status.sh"))
  jobscript: ?os.path.join(here, "jobscript.sh")
