# Says what a run will make, how far it is, and what came of it.

from snakemake.logging import logger
from snakemake_interface_logger_plugins.common import LogEvent

from selfreset.pipeline.plan import Totals
from selfreset.pipeline.snakemake_internals import screens

START_SECONDS = 0.2

BAR = bool(os.environ.get("SELFRESET_BAR"))  # `selfreset reproduce` sets this on a terminal
console = []


def is_no_preamble(record):
    """With a bar, the table of jobs and the machine's details go to the log alone."""
    preamble = getattr(record, "event", None) in (LogEvent.RESOURCES_INFO, LogEvent.RUN_INFO)
    return not (preamble and this_run.is_real)


for screen in screens() if BAR else ():
    screen.addFilter(is_no_preamble)


def seconds_of(job):
    script = Path(shlex.split(job.params.get("script", "other"))[-1]).name
    return START_SECONDS + expected_seconds(script, job.wildcards) if job.output else 0


def counted(number, thing):
    return f"{number:,} {thing}{'' if number == 1 else 's'}"


def follow_progress():
    from selfreset.pipeline.console import Console
    from selfreset.pipeline.progress import Progress, spoken

    if this_run.is_quiet:
        return
    estimated = cache(seconds_of)
    waiting = lambda: {number: estimated(job) for number, job in this_run.waiting_jobs().items()}
    progress = Progress(waiting, this_run.slots)
    jobs = list(this_run.waiting_jobs().values())
    simulations = sum(job.rule.name.startswith("simulate_") for job in jobs)
    targets = ", ".join(this_run.targets) or "all"
    duration = f", in about {spoken(progress.state()[1])}" if any(j.output for j in jobs) else ""
    queue = " and any wait in the queue" if not this_run.is_local else ""
    logger.info(
        f"Making {targets} in {OUT}: {counted(len(jobs), 'job')}, with "
        f"{counted(simulations, 'simulation')}{duration}{queue}."
    )
    if this_run.is_verbose:
        return
    for screen in screens():
        console.append(Console(progress, screen.stream, BAR))
        screen.addFilter(console[-1])
        os.environ.update(SELFRESET_QUOTES_LOGS="1" if this_run.is_local else "")


def say_needs():
    """A dry run ends on what its simulations would cost."""
    if this_run.is_dry and not this_run.is_silent:
        if points := [values for _, values in this_run.jobs_to_run() if "point" in values]:
            print(Totals.of(plan.estimate(v["study"], v["point"]) for v in points), flush=True)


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
    shown = lambda label, name: (
        f"{label}: {this_run.shown(f'{OUT}/{name}')}" if is_there(name) else ""
    )
    targets, lines, studies = this_run.targets, [], []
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
    whole_runs = {"all", "extensions", "verify"} if VERIFY_IS_OURS else {"all", "extensions"}
    is_whole = not targets or whole_runs.intersection(targets)
    for name in plan.config.plugins:
        if is_whole or name in targets:
            studies += plan.studies_of(name)
            lines += [said(f"conclusions/claims/{each}.txt") for each in plan.figures_of(name)]
            lines.append(shown("Report", f"reports/{name}.html"))
    if is_whole:
        studies += reported_studies()
        lines += [said("conclusions/claims.txt"), shown("Report", "report.html")]
    notices = [said(f"streets/{city}.notice.txt") for city in plan.cities_of(studies)]
    return "\n".join(filter(None, notices + lines))


finished = []


def say_closing_words(folder=os.getcwd()):
    """At exit, since `onsuccess` is neither last nor called when there was nothing to do."""
    if this_run.is_real and this_run.is_main and not this_run.stops_early:
        os.chdir(folder)
        if (finished or this_run.has_nothing_to_do) and (words := closing_words()):
            sys.stdout.reconfigure(errors="replace")
            print(words, flush=True)


if not IMPORTED:
    atexit.register(say_closing_words)
