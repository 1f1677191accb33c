# How jobs run: tied to their run, within what the machine or the cluster offers, and in workers.

from selfreset.pipeline import execution, runs
from selfreset.pipeline.snakemake_internals import before_each_removal

guard = runs.guard(this_run.is_main)


envvars:
    runs.RUN,


resource_scopes:
    lane="local",


def claim(jobs=()):
    guard.stop_if_superseded()
    if this_run.is_main and this_run.is_real:
        guard.claim(file for job in jobs for file in job.output)
        # A job that a cluster never starts must not be blamed for what an older log says.
        for log in (file for job in jobs for file in job.log):
            Path(log).unlink(missing_ok=True)


this_run.once_locked(claim)
this_run.before_jobs(claim)
before_each_removal(guard.stop_if_superseded)


def fit_to_executor():
    """Done here and not in a profile, since a flag replaces a profile's whole key."""
    try:
        execution.refuse_unsupported(this_run.submits_at_once, not this_run.is_local)
    except InputError as error:
        stop(str(error))
    if this_run.is_local and this_run.is_real:
        this_run.limit_cores(execution.usable_cores(this_run.slots, sys.argv))
    this_run.run_slurm_batches_in_series()


this_run.before_planning(fit_to_executor)


def start_workers():
    """On this machine, short jobs share a few Python processes, which import each library once."""
    from selfreset.pipeline.workers import ADDRESS, Pool

    # A job that has an environment or a machine of its own must run there.
    elsewhere = this_run.deploys_software or not this_run.is_local
    if elsewhere or os.environ.get(ADDRESS) == "off":
        os.environ[ADDRESS] = "off"
    else:
        pool = Pool(HOME / "scripts")
        os.environ[ADDRESS] = pool.address
        atexit.register(pool.close)
