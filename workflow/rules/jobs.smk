# How jobs run: tied to their run, within what the machine or the cluster offers, and in workers.

from snakemake.logging import logger

from selfreset.pipeline import execution, runs

logger.addFilter(runs.Guard(workflow.is_main_process, is_real_run))


envvars:
    runs.RUN,


@cache
def fit_to_executor():
    """Done here and not in a profile, since a flag replaces a profile's whole key."""
    try:
        execution.refuse_unsupported(
            workflow.remote_execution_settings.immediate_submit, not workflow.local_exec
        )
    except InputError as error:
        stop(str(error))
    if workflow.local_exec and is_real_run():
        workflow.register_resource("_cores", execution.usable_cores(workflow.cores, sys.argv))
    elif workflow.executor_plugin.name == "slurm":
        # Its plugin runs a batch's jobs one after another. When they all need a thing of which
        # there is one, the batch asks for one job's cores and for the sum of their times.
        workflow.register_resource("lane", 1)
        workflow.resource_scopes["lane"] = "local"
        for each in workflow.rules:
            each.resources["lane"] = int(not workflow.is_local(each))


def once_executor_is_known(message):
    """Snakemake has no hook between reading its flags and planning, but it logs a message there."""
    if workflow.is_main_process and workflow.executor_plugin is not None:
        fit_to_executor()
    return True


logger.addFilter(once_executor_is_known)


def start_workers():
    """On this machine, short jobs share a few Python processes, which import each library once."""
    from selfreset.pipeline.workers import ADDRESS, Pool

    # A job that has an environment or a machine of its own must run there.
    elsewhere = workflow.deployment_settings.deployment_method or not workflow.local_exec
    if elsewhere or os.environ.get(ADDRESS) == "off":
        os.environ[ADDRESS] = "off"
    else:
        pool = Pool(HOME / "scripts")
        os.environ[ADDRESS] = pool.address
        atexit.register(pool.close)
