# Decides what must run again from the fingerprint inside each result, and from nothing in .snakemake.

from snakemake.iocontainers import Wildcards

from selfreset.pipeline.fingerprint import fingerprint, stored_in


def rerun_if_stale(rule_name):
    """An input function that adds no file. It forces the job, as --forcerun does, if need be."""

    def check(wildcards):
        if workflow.is_main_process and not checking:
            wait_for_downloads(wildcards)
            outputs = outputs_of(rule_name, **wildcards)
            if any(map(os.path.exists, outputs)) and not is_current(rule_name, **wildcards):
                workflow.dag.forcefiles.update(outputs)
        return []

    return check


def outputs_of(rule_name, **wildcards):
    return [str(pattern).format(**wildcards) for pattern in getattr(rules, rule_name).output]


checking = []  # while a rule's inputs are being listed, its own check must not start again


def is_current(rule_name, **values):
    """Was the job's first output made by this code, from these settings and these inputs?"""
    job, wildcards = getattr(rules, rule_name), Wildcards(fromdict=values)
    output = Path(outputs_of(rule_name, **values)[0])
    try:
        if (stored := stored_in(output)) is None:
            refuse_if_damaged(output)
        checking.append(rule_name)
        try:
            listed = [f(wildcards) if callable(f) else f.format(**values) for f in job.input]
        finally:
            checking.pop()
        inputs = [path for each in listed for path in ([each] if isinstance(each, str) else each)]
        script = Path(shlex.split(job.params.script(wildcards, output))[-1])
        return stored == fingerprint(script, job.params.settings(wildcards, output), inputs)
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


@cache
def is_simulated(study):
    cities = all(is_current("prepare_streets", city=city) for city in plan.cities_of([study]))
    return cities and all(
        is_current(f"simulate_{study}", study=study, point=point) for point in plan.points(study)
    )


@cache
def reported_figures():
    """The paper's figures; and the others, if they are asked for or simulated already."""
    # A workflow that imports ours may put a prefix before each target.
    asked = lambda name: any(
        re.fullmatch(rf"(\w+_)?{name}", str(t)) for t in workflow.dag_settings.targets
    )
    return [
        name
        for name, figure in registry.figures().items()
        if figure.in_paper
        or asked("extensions")
        or asked(name)
        or (figure.studies and all(map(is_simulated, figure.studies)))
    ]


def reported_studies():
    drawn = [study for name in reported_figures() for study in registry.figures()[name].studies]
    return list(dict.fromkeys(drawn + plan.verification_studies()))


def cities_behind(wildcards):
    values = dict(wildcards.items())
    if "city" in values:
        return [wildcards.city]
    if "study" in values:
        return plan.cities_of([wildcards.study])
    if "analysis" in values:
        return plan.cities_of([study_behind(wildcards.analysis)])
    if "panel" in values:
        return plan.cities_of(map(study_behind, analyses_behind(wildcards.panel)))
    if "figure" in values:
        return plan.cities_of(registry.figures()[wildcards.figure].studies)
    return plan.cities_of(reported_studies())


def wait_for_downloads(wildcards):
    """Every job behind a city is judged after its download, so that a failed one reruns nothing."""
    for city in filter(plan.lacks_files, cities_behind(wildcards)):
        (record,) = outputs_of("download_streets", city=city)
        if is_real_run() or not os.path.exists(record):
            workflow.dag.forcefiles.add(record)
            checkpoints.download_streets.get(city=city)


def streets_to_ride(wildcards):
    """Copying a folder reorders the dates of its files, which must cause no simulation."""
    cities = plan.cities_of([wildcards.study])
    settled = all(is_current("prepare_streets", city=city) for city in cities)
    return [ancient(path) if settled else path for path in streets_of(wildcards.study)]
