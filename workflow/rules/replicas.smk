# Which replicas a job holds, and how those that are computed already reach it. See pipeline/parts.py.

from selfreset.pipeline.parts import is_part, keep_earlier

split_points = {study: plan.split_points(study) for study in plan.config.studies}


def simulation_settings(wildcards):
    model = plan.model(wildcards.study)
    return {
        "function": dotted(model.run),
        "schema": dotted(model.parameters),
        "keywords": plan.keywords(wildcards.study, wildcards.point),
    }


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


def parts_to_join(wildcards):
    """They stay out of the fingerprint, since the data do not depend on how a point is split."""
    if checking:
        return []
    study, point = wildcards.study, wildcards.point
    settled = is_current("join_replicas", study=study, point=point)
    paths = [job_file(study, part) for part in plan.parts(study, point)]
    return [ancient(path) if settled else path for path in paths]


def keep_replicas(wildcards):
    """An input function that adds no file. It saves what a job that is run again can still use."""
    study, point = wildcards.study, wildcards.point
    output = Path(job_file(study, point))
    if checking or not (workflow.is_main_process and is_real_run()) or is_part(output):
        return []
    if not output.exists():
        if former := plan.former_name(study, point):
            keep_earlier(Path(job_file(study, former)), output)
    elif str(output) in workflow.dag.forcefiles or lacks_parts(study, point):
        keep_earlier(output, output)
    return []


def lacks_parts(study, point):
    """As it does once it is split in another way, for which Snakemake runs its job again."""
    return not all(os.path.exists(job_file(study, part)) for part in plan.parts(study, point))
