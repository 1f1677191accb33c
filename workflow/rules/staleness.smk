# Decides what must run again from the fingerprint inside each result, and from nothing in .snakemake.

from collections import Counter, defaultdict
from contextlib import chdir, suppress

from snakemake.logging import logger

from selfreset.pipeline.fingerprint import (
    EARLIER_RELEASE,
    files_in,
    fingerprint,
    ingredients,
    places_in,
    stored_in,
    what_changed,
)

NEW = "there is no result yet"


def rerun_what_is_stale():
    """The Snakefile calls this once all rules are defined."""
    this_run.check_each_job(rules, rerun_if_stale)
    this_run.before_jobs(prepare_jobs)
    atexit.register(explain_dry_run, os.getcwd())


def prepare_jobs(jobs):
    if this_run.is_main and this_run.is_real:
        say_reasons(logger.warning)
        for _, values in this_run.ours_among(jobs):
            if "point" in values:
                prepare_point(values["study"], whole_point(values["point"]))


def explain_dry_run(folder):
    if this_run.is_dry:
        with chdir(folder):
            say_reasons(print)


def rerun_if_stale(rule, values):
    wait_for_downloads(values)
    outputs = this_run.outputs(rule, values)
    if any(this_run.readable(file).exists() for file in outputs) and not is_current(rule, **values):
        this_run.force(outputs)


def settings_of(rule, values):
    return json.loads(this_run.parameter(rule, "settings")(as_wildcards(values), None))


def made_from(rule, values):
    """What the job's result would be made from now. How a point is split changes no data."""
    script = this_run.parameter(rule, "script").file
    inputs = map(this_run.readable, this_run.inputs(rule, values, but="parts"))
    return ingredients(script, settings_of(rule, values), inputs)


def result_of(rule, values):
    """A job's first output holds its fingerprint."""
    return this_run.readable(this_run.outputs(rule, values)[0])


def is_current(rule, **values):
    output = result_of(rule, values)
    try:
        if (stored := stored_in(output)) is None:
            refuse_if_damaged(output)
            return False
        if files := files_in(stored):
            files = places_in(settings_of(rule, values)).hashes(files)
        return stored == fingerprint(made_from(rule, values), files)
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
        places = places_in(settings_of(name, values))
        reason = what_changed(result_of(name, values), made_from(name, values), places)
        if reason == EARLIER_RELEASE or has_current_streets(study):
            return reason
    return "the streets changed, or the code that reads them"


@cache
def say_reasons(say):
    """One line for each study that has results and runs again, and for each ignored keyword."""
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
            share = lambda count: f" ({count} of {total} points)" if count < total else ""
            said = "; ".join(reason + share(count) for reason, count in sorted(counts.items()))
            say(f"{study} runs again: {said}.")
        for key, reason in plan.ignored(study).items() if study in own_studies else ():
            say(f"warning: {study}: {key} has no effect: {reason}")
    if any(EARLIER_RELEASE in counts for counts in reasons.values()):
        say(
            f"The results of an earlier release in {this_run.shown(OUT)} are made anew, once. "
            "To keep them, give this run another outdir."
        )


def wait_for_downloads(values):
    """Every job behind a city is judged after its download, so that a failed one reruns nothing."""
    cities = [values["city"]] if "city" in values else plan.cities_of(studies_behind(values))
    for city in filter(plan.lacks_files, cities):
        record = this_run.outputs("download_streets", {"city": city})
        if this_run.is_real or not this_run.readable(record[0]).exists():
            this_run.force(record)
            checkpoints.download_streets.get(city=city)
