# Says what a run will make, and then how far it is.

from snakemake.logging import logger

from selfreset.pipeline.plan import Totals

START_SECONDS = 0.2

BAR = bool(os.environ.get("SELFRESET_BAR"))  # `selfreset reproduce` sets this on a terminal
screens = [handler for handler in logger.handlers if handler.name == "DefaultStreamHandler"]
console = []


def is_no_preamble(record):
    """With a bar, the table of jobs and the machine's details go to the log alone."""
    event, text = str(getattr(record, "event", "")), str(record.msg)
    preamble = event == "resources_info" or text.startswith("Job stats")
    return not (preamble and is_real_run())


for screen in screens * BAR:
    screen.addFilter(is_no_preamble)


def seconds_of(job):
    script = Path(shlex.split(job.params.get("script", "other"))[-1]).name
    return START_SECONDS + expected_seconds(script, job.wildcards) if job.output else 0


def counted(number, thing):
    return f"{number:,} {thing}{'s' * (number != 1)}"


def follow_progress():
    from selfreset.pipeline.console import Console
    from selfreset.pipeline.progress import Progress, spoken

    if workflow.output_settings.quiet:
        return
    dag, estimated = workflow.dag, cache(seconds_of)
    slots = workflow.cores if workflow.local_exec else workflow.nodes
    waiting = lambda: {dag.jobid(job): estimated(job) for job in dag.needrun_jobs()}
    progress = Progress(waiting, slots or 1)
    jobs = list(dag.needrun_jobs())
    simulations = sum(job.rule.name.startswith("simulate_") for job in jobs)
    targets = ", ".join(map(str, workflow.dag_settings.targets)) or "all"
    duration = f", in about {spoken(progress.state()[1])}" * any(job.output for job in jobs)
    queue = " and any wait in the queue" * (not workflow.local_exec)
    logger.info(
        f"Making {targets} in {OUT}: {counted(len(jobs), 'job')}, with "
        f"{counted(simulations, 'simulation')}{duration}{queue}."
    )
    if workflow.output_settings.verbose or workflow.output_settings.show_failed_logs:
        return
    for screen in screens:
        console.append(Console(progress, screen.stream, BAR))
        screen.addFilter(console[-1])
        os.environ.update(SELFRESET_QUOTES_LOGS="1" * workflow.local_exec)


def say_needs():
    """A dry run ends on what its simulations would cost."""
    if workflow.executor_plugin is None or not workflow.dryrun or workflow.dag is None:
        return
    jobs = workflow.dag.needrun_jobs(exclude_finished=False)
    points = [job.wildcards for job in jobs if "point" in job.wildcards_dict]
    if points and "all" not in map(str, workflow.output_settings.quiet or ()):
        print(Totals.of(plan.estimate(w.study, w.point) for w in points), flush=True)


if not IMPORTED:
    atexit.register(say_needs)


def stop_following():
    for each in console:
        each.close()
