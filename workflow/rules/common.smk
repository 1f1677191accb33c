# Loads the config, and holds what the rules share.

import atexit
import gc
import json
import os
import re
import shlex
import sys
from functools import cache
from pathlib import Path

# Collecting garbage takes a third of Snakemake's start and exit, which a cluster pays for each job.
gc.set_threshold(200_000)
atexit.register(gc.freeze)

# In a checkout the package need not be installed.
sys.path.insert(
    0, str(Path(workflow.current_basedir.get_path_or_uri(True), "../../scripts").resolve())
)

from selfreset import InputError

del sys.path[0]  # our scripts would hide a user's own modules of the same names

from selfreset import registry
from selfreset.config.command_line import refuse_repeats, typed_overrides
from selfreset.config.model import load_config
from selfreset.deferred import dotted
from selfreset.pipeline.fingerprint import named_code
from selfreset.pipeline.layout import HOME, REPORT_TEXTS, config_files, report_texts
from selfreset.pipeline.plan import Estimate, Plan
from selfreset.pipeline.snakemake_internals import Run, as_wildcards
from selfreset.sources.users import LIBRARIES, Places, observer

observer.start()  # so that planning, too, reads a user's code from its source
this_run = Run(workflow)
# As a module of another workflow, ours takes its `config` from that one.
IMPORTED = this_run.is_imported


def stop(message):
    print(message, file=sys.stderr, flush=True)
    os._exit(2)  # Snakemake would wrap any exception in a traceback


try:
    if IMPORTED:
        plan = Plan(load_config([HOME / "config.yaml"], config))
    else:
        # Snakemake's own `config` has lost duplicate keys and misread numbers, so read them anew.
        refuse_repeats(sys.argv[1:])
        files, values, words = this_run.config_settings
        plan = Plan(load_config([*config_files(), *files], typed_overrides(values, words)))
except InputError as error:
    stop(f"Invalid config: {error}")

OUT = plan.config.outdir
ENVIRONMENT = str(HOME / "envs" / "conda.yaml")
SHORT_SECONDS = 60  # on a cluster, shorter jobs are submitted in groups
ALONE_SECONDS = 10  # on this machine, longer jobs get a process of their own; see jobs.smk
# Typical seconds of the scripts that simulate nothing, with their share of the imports.
SECONDS = {
    "aggregate.py": 0.1,
    "analyse.py": 1.4,
    "check.py": 8,
    "compose.py": 0.2,
    "draw.py": 1,
    "gate.py": 0.1,
    "judge.py": 0.2,
    "plugin_report.py": 2,
    "prepare_streets.py": 4,
    "report.py": 1,
    "summarise.py": 1.5,
    "tally.py": 0.1,
}


# On a cluster, each job's own Snakemake reads the config again, and imports what that names.
if "PYTHONPATH" in os.environ:

    envvars:
        "PYTHONPATH",


def any_of(names):
    return "|".join(map(re.escape, names)) or "(?!)"


wildcard_constraints:
    study=any_of(plan.config.studies),
    point=r"[^/]+",
    city=r"[^/]+",
    analysis=any_of(registry.analyses()),
    panel=any_of(registry.panels()),
    figure=any_of(registry.figures()),
    plugin=any_of(plan.config.plugins),


# Both of these take `output`. That keeps Snakemake from comparing them with its own records, which
# know nothing of results that were copied here. See staleness.smk.
def python(script):
    """The command that starts a script. `script:` cannot start a Python whose path has a space."""
    interpreter = shlex.quote(sys.executable)
    if this_run.uses_conda:
        interpreter = '"$CONDA_PREFIX/bin/python" -E -s'  # PATH may find another Python first
    command = f"{interpreter} {shlex.quote(str(HOME / 'scripts' / script))}"

    def start(wildcards, output):
        is_long = expected_seconds(script, wildcards) >= ALONE_SECONDS
        is_alone = is_long or users_code(wildcards)
        return f"SELFRESET_WORKERS=off {command}" if is_alone else command

    start.file = HOME / "scripts" / script
    return start


def expected_seconds(script, wildcards):
    if script == "simulate.py":
        estimate = plan.estimate(wildcards.study, wildcards.point)
        return estimate.seconds / estimate.threads
    return SECONDS.get(script, ALONE_SECONDS)


def as_json(settings):
    """What a job needs to know of the config, from a function of the wildcards."""

    def for_job(wildcards, output):
        given = settings(wildcards)
        if names := users_code(wildcards):
            places = Places.of([*names, *plan.config.plugins])
            given |= {"imports": {"plugins": plugins_behind(wildcards), "places": places}}
        return json.dumps(given)

    return for_job


def users_code(wildcards):
    """The names of the user's code that a job runs. Such a job shares its process with no other."""
    names = plugins_behind(wildcards)
    if "point" in wildcards.keys():
        names += named_code(plan.simulation(wildcards.study, wildcards.point))
    return [name for name in names if re.split("[.:]", name)[0] not in LIBRARIES]


def plugins_behind(wildcards):
    """Those that hold the job's figure, or the models of its studies."""
    if not plan.config.plugins:
        return []
    values = dict(wildcards.items())
    owners = {plan.model(study).plugin for study in studies_behind(values)}
    owners |= {values.get("plugin"), *(figure.plugin for figure in figures_behind(values))}
    return [plugin for plugin in plan.config.plugins if plugin in owners]


def figures_behind(values):
    if "analysis" in values:
        analysis = registry.analyses()[values["analysis"]]
        return [each for each in registry.figures().values() if analysis in each.analyses]
    return [drawable(values[key]) for key in ("panel", "figure") if key in values]


def studies_behind(values):
    """Those whose data reach the job that has these wildcards."""
    if "city" in values:
        return []
    if "study" in values:
        return [values["study"]]
    if "analysis" in values:
        return [study_behind(values["analysis"])]
    if "panel" in values:
        return list(map(study_behind, analyses_behind(values["panel"])))
    if "figure" in values:
        return drawable(values["figure"]).studies
    if "plugin" in values:
        return plan.studies_of(values["plugin"])
    return reported_studies()


def memory(estimate=lambda w: Estimate()):
    return lambda wildcards, attempt: estimate(wildcards).megabytes(attempt)


def minutes(estimate=lambda w: Estimate()):
    return lambda wildcards, attempt, threads: estimate(wildcards).minutes(attempt, threads)


def reading(study, copies=3):
    """The needs of a job that holds a study in memory."""
    return Estimate(seconds=60, bytes=copies * plan.result_bytes(study))


def batch(name, estimate=None):
    """Groups short jobs; only if a profile sizes the group, so that dry runs stay plain."""

    def group(wildcards):
        short = estimate is None or estimate(wildcards).seconds < SHORT_SECONDS
        return name if short and name in this_run.sized_groups else None

    return group


def drawable(name):
    """The figure of this name, or of this panel. One that the config cannot serve stops the run."""
    figure = name if name in registry.figures() else name[:-1]
    if figure in plan.config.obstacles:
        stop(f"Invalid config: {plan.config.obstacles[figure]}")
    return registry.figures()[figure]


def analyses_judged(figure):
    return dict.fromkeys(each.name for c in drawable(figure).claims for each in c.analyses)


def analyses_behind(name):
    """The analyses that a figure or a panel draws."""
    drawable(name)
    return sorted({each.name for p in registry.panels_of(name).values() for each in p.analyses})


def study_behind(analysis):
    found = registry.analyses()[analysis]
    if not any(found in registry.figures()[name].analyses for name in plan.config.drawable):
        drawable(next(name for name, each in registry.figures().items() if found in each.analyses))
    return found.needs.study


def study_file(study):
    return f"{OUT}/data/{study}.nc"


def analysis_files(names):
    return [f"{OUT}/data/analysis/{name}.nc" for name in names]


def streets_of(*studies):
    return expand(f"{OUT}/data/streets/{{city}}.nc", city=plan.cities_of(studies))
