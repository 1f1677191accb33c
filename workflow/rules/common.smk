# Loads the config, and lets a rule take its inputs, arguments and resources from a task.

import atexit
import gc
import os
import re
import sys
from functools import cache, partial
from pathlib import Path

from snakemake.settings.types import DeploymentMethod

# Collecting garbage takes a third of Snakemake's start and exit, which a cluster pays for each job.
gc.set_threshold(200_000)
atexit.register(gc.freeze)

# In a checkout the package need not be installed.
sys.path.insert(0, str(Path(workflow.basedir, "scripts")))

from selfreset import InputError, catalog
from selfreset.config.model import load_config
from selfreset.pipeline.layout import HOME, REPORT_TEXTS, config_files
from selfreset.pipeline.plan import Plan
from selfreset.pipeline.task import SHORT_SECONDS

# Snakemake's own `config` has lost duplicate keys and misread numbers, so the files are read anew.
try:
    files = config_files() + list(workflow.config_settings.configfiles)
    settings = load_config(files, workflow.config_settings.config)
    plan = Plan(settings, lambda: workflow.dag_settings.targets)
except InputError as error:
    print(f"Invalid config: {error}", file=sys.stderr, flush=True)
    os._exit(2)  # Snakemake would wrap any exception in a traceback
layout = plan.layout

ENVIRONMENT = str(HOME / "envs" / "conda.yaml")
in_conda = DeploymentMethod.CONDA in workflow.deployment_settings.deployment_method
os.environ.update(SELFRESET_PYTHON="python" if in_conda else sys.executable)
os.environ.update(SELFRESET_SCRIPTS=str(HOME / "scripts"))

# Not `script:`, which cannot start a Python whose path has a space, and keeps tracebacks from the
# log. HDF5's locks fail on some shared file systems, and no two jobs write one file.
RUN_SCRIPT = (
    "printf %s {params.task:q} | NUMBA_NUM_THREADS={threads} HDF5_USE_FILE_LOCKING=FALSE "
    '"$SELFRESET_PYTHON" "$SELFRESET_SCRIPTS"/{params.code[script]} 2> {log:q}'
)


def any_of(names):
    return "|".join(map(re.escape, names)) or "(?!)"


@cache
def remembered(task, **wildcards):
    return task(**wildcards)


def planned(task, **wildcards):
    """A city's task is worked out anew each time, since a download changes it during the run."""
    return task(**wildcards) if "stem" in wildcards else remembered(task, **wildcards)


def inputs(task):
    return lambda wildcards: planned(task, **wildcards).data


def arguments(task):
    return lambda wildcards: planned(task, **wildcards).message()


def code(task):
    """The script, and a digest of all that it imports: an edit to any module changes it."""
    return lambda wildcards: planned(task, **wildcards).code()


def memory(task):
    return lambda wildcards, attempt: planned(task, **wildcards).megabytes(attempt)


def minutes(task):
    return lambda wildcards, attempt, threads: planned(task, **wildcards).minutes(attempt, threads)


def threads_of(task):
    return lambda wildcards: planned(task, **wildcards).threads


def longest_first(task):
    return lambda wildcards: round(planned(task, **wildcards).seconds)


def batch(name, task=None):
    """Groups jobs, or a task's short ones; only if a profile sizes the group, so dry runs stay plain."""

    def group(wildcards):
        sizes = workflow.group_settings.group_components if workflow.group_settings else {}
        short = task is None or planned(task, **wildcards).seconds < SHORT_SECONDS
        return name if short and name in sizes else None

    return group


def streets_inputs(wildcards):
    """Waits for the download if one is due, and then looks at which files there are."""
    if plan.simulations.must_download(wildcards.stem):
        checkpoints.download_streets.get(stem=wildcards.stem)
    return plan.simulations.prepare(wildcards.stem).data


def say_closing_words():
    from selfreset.pipeline.closing import closing_words  # here, since it loads xarray

    if not os.environ.get("SELFRESET_CLOSES"):  # `selfreset reproduce` says them itself, last
        print(closing_words(plan), flush=True)


wildcard_constraints:
    study=any_of(plan.config.studies),
    point=r"[^/]+",
    stem=r"[^/]+",
