# Says what a run will make, how far it is, and what came of it.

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


def closing_words():
    """Notices on the streets, then the verdicts. A partial run names no report: it may be old."""
    said = lambda name: "".join(
        p.read_text("utf-8") for p in [this_run.on_disk(f"{OUT}/data/{name}")] if p.exists()
    )
    is_there = lambda name: this_run.on_disk(f"{OUT}/{name}").is_file()
    shown = lambda label, name: f"{label}: {this_run.shown(f'{OUT}/{name}')}" * is_there(name)
    targets, lines, studies = list(map(str, workflow.dag_settings.targets)), [], []
    for name in targets:
        if name in registry.figures():
            studies += registry.figures()[name].studies
            lines += [said(f"conclusions/claims/{name}.txt"), shown("Drawn", f"figures/{name}.png")]
        elif name in registry.panels():
            studies += map(study_behind, analyses_behind(name))
            lines.append(shown("Drawn", f"figures/{name}.png"))
        elif name in plan.config.studies:
            studies.append(name)
            lines.append(shown("Drawn", f"figures/studies/{name}.png"))
    if not targets or {"all", "extensions"}.intersection(targets):
        studies += reported_studies()
        lines += [said("conclusions/claims.txt"), shown("Report", "report.html")]
    notices = [said(f"streets/{city}.notice.txt") for city in plan.cities_of(studies)]
    return "\n".join(filter(None, notices + lines))


finished = []


def say_closing_words(folder=os.getcwd()):
    """At exit, since `onsuccess` is neither last nor called when there was nothing to do."""
    if is_real_run() and workflow.is_main_process and workflow.dag is not None:
        partial = workflow.dag_settings.until or workflow.dag_settings.omit_from
        os.chdir(folder)
        if (finished or nothing_to_do()) and not partial and (words := closing_words()):
            sys.stdout.reconfigure(errors="replace")
            print(words, flush=True)


def nothing_to_do():
    return (
        bool(list(workflow.dag.targetjobs))
        and not len(workflow.dag)
        and not workflow.dag.forcefiles
    )


if not IMPORTED:
    atexit.register(say_closing_words)
