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
# script knows. The paths that Snakemake makes by itself break at a space or with --directory. So
# this folder is found from this file, which is open while it is read, however it was named.
__use_yte__: true
__definitions__:
  - import os, psutil, shlex, shutil
  - folders = [os.path.dirname(file.path) for file in psutil.Process().open_files() if file.path.endswith(".yaml")]
  - here = next((each for each in folders[::-1] if os.path.isfile(f"{each}/jobscript.sh")), "")
?if shutil.which("qstat") or shutil.which("bjobs"):
  cluster-generic-status-cmd: ?shlex.quote(os.path.join(here, "status.sh"))
  jobscript: ?os.path.join(here, "jobscript.sh")
