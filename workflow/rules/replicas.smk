# Which replicas a job holds, and how those that are computed already reach it. See pipeline/parts.py.

from selfreset.pipeline.parts import forget_earlier, keep_earlier, whole_point

split_points = {study: plan.split_points(study) for study in plan.config.studies}


def points_to_simulate(study):
    """A pattern for the points that are not split, and for the parts of the others."""
    if not split_points[study]:
        return r"[^/]+"
    split = any_of(split_points[study])
    return rf"(?:{split})\.parts/\d+-\d+|(?!(?:{split})\.(?:nc|log|tsv)$)[^/]+"


def points_to_join():
    """A pattern for the split points, each behind the folder of its own study."""
    patterns = [rf"(?<=/{re.escape(s)}/)(?:{any_of(p)})" for s, p in split_points.items() if p]
    return "|".join(patterns) or "(?!)"


def job_file(study, point):
    return f"{OUT}/data/jobs/{study}/{point}.nc"


def job_of(study, point):
    return f"simulate_{study}", {"study": study, "point": point}


def parts_to_join(wildcards):
    study, point = wildcards.study, wildcards.point
    paths = [job_file(study, part) for part in plan.parts(study, point)]
    if not this_run.is_main:
        return paths
    if this_run.is_forced_by_user(*job_of(study, point)):
        for part in plan.parts(study, point):
            this_run.force(this_run.outputs(*job_of(study, part)))
    elif is_current(f"simulate_{study}", study=study, point=point):
        return list(map(ancient, paths))
    return paths


@cache
def is_forced(study, point):
    """Has the user asked to simulate the point anew, or a part of it?"""
    names = [point, *plan.parts(study, point)]
    return any(this_run.is_forced_by_user(*job_of(study, name)) for name in names)


def lacks_parts(study, point):
    """As it does once it is split in another way, for which Snakemake runs its job again."""
    return not all(result_of(*job_of(study, part)).exists() for part in plan.parts(study, point))


@cache
def points_to_run():
    return {(each["study"], each["point"]) for _, each in this_run.jobs_to_run() if "point" in each}


@cache
def prepare_point(study, point):
    """As its first job starts, leave beside the point's file just what the jobs may use again."""
    file_of = lambda name: Path(this_run.outputs(*job_of(study, name))[0])
    old = result_of(*job_of(study, point))
    if is_forced(study, point):
        kept = [part for part in plan.parts(study, point) if (study, part) not in points_to_run()]
        forget_earlier(file_of(point), but=map(file_of, kept))
    elif not old.exists():
        if former := plan.former_name(study, point):
            keep_earlier(result_of(*job_of(study, former)), file_of(point))
    elif plan.parts(study, point) or not is_current(f"simulate_{study}", study=study, point=point):
        keep_earlier(old, file_of(point))
