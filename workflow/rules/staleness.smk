# Decides what must run again from the fingerprint inside each result, and from nothing in .snakemake.

from collections import Counter, defaultdict
from contextlib import chdir, suppress

from snakemake.logging import logger

from selfreset.pipeline.fingerprint import (
    EARLIER_RELEASE,
    fingerprint,
    ingredients,
    stored_in,
    what_changed,
)

NEW = "there is no result yet"


def rerun_what_is_stale():
    """The Snakefile calls this once all rules are defined."""
    this_run.check_each_job(rules, rerun_if_stale)
    this_run.before_each_job(lambda *_: say_reasons(logger.warning))
    this_run.before_each_job(prepare_replicas)
    atexit.register(explain_dry_run, os.getcwd())


def explain_dry_run(folder):
    if this_run.is_dry:
        with chdir(folder):
            say_reasons(print)


def rerun_if_stale(rule, values):
    wait_for_downloads(values)
    outputs = this_run.outputs(rule, values)
    if any(this_run.readable(file).exists() for file in outputs) and not is_current(rule, **values):
        this_run.force(outputs)


def made_from(rule, values):
    """What the job's result would be made from now. How a point is split changes no data."""
    script = this_run.parameter(rule, "script").file
    settings = json.loads(this_run.parameter(rule, "settings")(as_wildcards(values), None))
    inputs = map(this_run.readable, this_run.inputs(rule, values, but="parts"))
    return ingredients(script, settings, inputs)


def result_of(rule, values):
    """A job's first output holds its fingerprint."""
    return this_run.readable(this_run.outputs(rule, values)[0])


def is_current(rule, **values):
    output = result_of(rule, values)
    try:
        if (stored := stored_in(output)) is None:
            refuse_if_damaged(output)
        return stored == fingerprint(made_from(rule, values))
    except (FileNotFoundError, NotADirectoryError):
        return False
    except OSError as error:
        stop(f"{error.filename or output} cannot be read: {error.strerror}. Nothing was deleted.")


def refuse_if_damaged(output):
    """Snakemake deletes what it makes anew, which must not happen to a file that we cannot read."""
    if output.suffix == ".nc":
        from selfreset.storage.netcdf import read_dataset  # here, since it loads xarray

        try:
            read_dataset(output)
        except InputError as error:
            stop(str(error))


def has_current_streets(study):
    return all(is_current("prepare_streets", city=city) for city in plan.cities_of([study]))


@cache
def is_simulated(study):
    return has_current_streets(study) and all(
        is_current(f"simulate_{study}", study=study, point=point) for point in plan.points(study)
    )


def streets_to_ride(wildcards):
    """Copying a folder reorders the dates of its files, which must cause no simulation."""
    settled = has_current_streets(wildcards.study)
    return [ancient(path) if settled else path for path in streets_of(wildcards.study)]


def why_it_runs(study, point):
    name, values = job_of(study, point)
    if not result_of(name, values).exists():
        return NEW
    if is_forced(study, point):
        return "you force it"
    if is_current(name, **values) and has_current_streets(study):
        return "its parts are missing" if lacks_parts(study, point) else "Snakemake asks for it"
    with suppress(OSError):
        reason = what_changed(result_of(name, values), made_from(name, values))
        if reason == EARLIER_RELEASE or has_current_streets(study):
            return reason
    return "the streets changed, or the code that reads them"


@cache
def say_reasons(say):
    """One line for each study that has results, and runs again."""
    points = defaultdict(set)
    for _, values in this_run.jobs_to_run():
        if "point" in values and not this_run.is_silent:
            points[values["study"]].add(whole_point(values["point"]))
    reasons = {study: Counter(why_it_runs(study, p) for p in points[study]) for study in points}
    for study, counts in sorted(reasons.items()):
        total = len(plan.points(study))
        if any(map(plan.lacks_files, plan.cities_of([study]))):
            counts.pop("Snakemake asks for it", 0)  # that is decided after the download
        has_results = counts[NEW] < total or this_run.on_disk(study_file(study)).exists()
        if counts and has_results:
            share = lambda count: f" ({count} of {total} points)" * (count < total)
            said = "; ".join(reason + share(count) for reason, count in sorted(counts.items()))
            say(f"{study} runs again: {said}.")
    if any(EARLIER_RELEASE in counts for counts in reasons.values()):
        say(
            f"The results of an earlier release in {this_run.shown(OUT)} are made anew, once. "
            "To keep them, give this run another outdir."
        )


def cities_behind(values):
    if "city" in values:
        return [values["city"]]
    if "study" in values:
        return plan.cities_of([values["study"]])
    if "analysis" in values:
        return plan.cities_of([study_behind(values["analysis"])])
    if "panel" in values:
        return plan.cities_of(map(study_behind, analyses_behind(values["panel"])))
    if "figure" in values:
        return plan.cities_of(drawable(values["figure"]).studies)
    if "plugin" in values:
        return plan.cities_of(plan.studies_of(values["plugin"]))
    return plan.cities_of(reported_studies())


def wait_for_downloads(values):
    """Every job behind a city is judged after its download, so that a failed one reruns nothing."""
    for city in filter(plan.lacks_files, cities_behind(values)):
        record = this_run.outputs("download_streets", {"city": city})
        if this_run.is_real or not this_run.readable(record[0]).exists():
            this_run.force(record)
            checkpoints.download_streets.get(city=city)
