# Says what a run will make, and then how far it is.

from snakemake.logging import logger

# Typical seconds, starting Python included, of the jobs that are no simulation; by their wildcard.
SECONDS = {"panel": 2.5, "figure": 2.5, "analysis": 2, "study": 0.7, "city": 3}
START_SECONDS = 1

console = []


def seconds_of(job):
    wildcards = job.wildcards_dict
    if "point" in wildcards:
        estimate = plan.estimate(wildcards["study"], wildcards["point"])
        return START_SECONDS + estimate.seconds / estimate.threads
    return SECONDS.get(next(iter(wildcards), None), 3) if job.output else 0


def follow_progress():
    from selfreset.pipeline.progress import ConsoleFilter, Progress, spoken

    if workflow.output_settings.quiet:
        return
    dag, estimated = workflow.dag, cache(seconds_of)
    slots = workflow.cores if workflow.local_exec else workflow.nodes
    waiting = lambda: {dag.jobid(job): estimated(job) for job in dag.needrun_jobs()}
    progress = Progress(waiting, slots or 1)
    jobs = list(dag.needrun_jobs())
    simulations = sum("point" in job.wildcards_dict for job in jobs)
    targets = ", ".join(map(str, workflow.dag_settings.targets)) or "all"
    duration = f", in about {spoken(progress.state()[1])}" * any(job.output for job in jobs)
    queue = " and any wait in the queue" * (not workflow.local_exec)
    logger.info(
        f"Making {targets} in {OUT}: {len(jobs)} jobs, {simulations} of them to simulate"
        f"{duration}{queue}."
    )
    console.append(ConsoleFilter(progress, bar=bool(os.environ.get("SELFRESET_BAR"))))
    for handler in logger.handlers:
        if handler.name == "DefaultStreamHandler":
            handler.addFilter(console[0])


def stop_following():
    for each in console:
        each.close()
