"""`sweep`: a study, run in this process and with no config file."""

import re
import warnings
from collections.abc import Callable, Mapping
from typing import Any

import xarray as xr
from tqdm import tqdm

from selfreset.config.study import Job, Study
from selfreset.deferred import dotted
from selfreset.errors import IgnoredKeyword, InputError
from selfreset.parameters.base import Parameters
from selfreset.parameters.strict import RefusedKeyError
from selfreset.registry import models, parameters_of
from selfreset.storage.sweeps import stack_jobs

# Of each warning, its kind and its text without numbers; and for each point, the text in full.
Heard = dict[tuple[type[Warning], str], dict[str, str]]


def sweep(
    simulation: Callable[..., xr.Dataset], values: Mapping[str, Any], /, **fixed: Any
) -> xr.Dataset:
    """Run ``simulation`` at each combination of ``values``, with the ``fixed`` keywords.

    Each swept keyword becomes a dimension, with its values in ascending order. They are numbers,
    words or functions. The Dataset is that of a workflow's study with the same ``seed``, and
    `predict` takes it. Each point has a seed of its own, so adding points leaves the others as
    they are. ``attrs["study_seed"]`` holds the ``seed``, which is a fresh one by default.

    >>> import selfreset as sr
    >>> study = sr.sweep(sr.simulate, {"rho": [8, 16]}, n=100, times=[5], replicas=4, seed=1)
    >>> study["variance"].dims
    ('rho', 'replica', 'time')
    """
    model = _model_of(simulation)
    if not isinstance(values, Mapping) or not values:
        raise InputError('sweep needs the values of a keyword, such as {"rate": [0.5, 1, 2]}')
    schema = parameters_of(model)
    # What a config cannot set, such as `threads` or `streets`, is no part of a study.
    for_python = schema.model_fields.keys() - schema.settable()
    for name in {*for_python, "replicas"}.intersection(values):
        raise InputError(f"{name}: cannot be swept; give one value, and replicas= for repeats")
    common = Parameters.checked({k: v for k, v in fixed.items() if k in Parameters.model_fields})
    jobs = _jobs(model, values, {key: fixed[key] for key in fixed if key not in for_python})
    if "replicas" not in schema.model_fields:
        fixed.pop("replicas", None)  # each is a job

    results: list[tuple[dict[str, Any], xr.Dataset]] = []
    heard: Heard = {}
    bar = tqdm(total=len(jobs), unit="point", disable=common.progress is not True)

    def advance(share: float) -> None:
        if callable(common.progress):
            common.progress((len(results) + share) / len(jobs))

    for job in jobs:  # so that the last point is not refused after the others have run
        try:
            common.limits.enforce(job.parameters.cost())
        except InputError as error:
            raise InputError(f"the simulation at {_place(job)} {error}") from None
    with bar:
        for job in jobs:
            given = fixed | {name: _value(job, name) for name in values}
            given = {key: given[key] for key in schema.known_keys(given) if key in given}
            given |= {"seed": job.arguments(common.seed)["seed"], "progress": advance}
            results.append((job.point, _run(simulation, given, _place(job), heard)))
            bar.update()
    _warn_once(heard, len(jobs))
    study = stack_jobs(results, schema.sweep_labels(jobs[0].point))
    return study.assign_attrs(study_seed=common.seed)


def _model_of(simulation: Any) -> str:
    for name, model in models().items():
        if hasattr(simulation, "__qualname__") and dotted(model.run) == dotted(simulation):
            return name
    raise InputError("sweep needs a simulation first, such as sr.simulate or sr.first_passage")


def _jobs(model: str, values: Mapping[str, Any], fixed: dict[str, Any]) -> list[Job]:
    replicas = fixed.pop("replicas", 1)
    try:
        study = {"model": model, "sweep": values, "fixed": fixed, "replicas": replicas}
        return Study.checked(study).jobs({})
    except (InputError, RefusedKeyError) as error:
        message = f"{error.key}: {error}" if isinstance(error, RefusedKeyError) else str(error)
        if "function%20" in message:  # as it is spelled in the name of a job
            message = "the swept functions need different names; write each with def"
        raise InputError(re.sub(r"^(fixed|sweep)\.|^fixed: ", "", message)) from None


def _value(job: Job, name: str) -> Any:
    """A point holds only the name of a function."""
    functions = (each for each in job.parameters.functions if each.key == name)
    return next(functions, job.point[name])


def _place(job: Job) -> str:
    return ", ".join(f"{key}={value}".removesuffix(".0") for key, value in job.point.items())


def _run(
    simulation: Callable[..., xr.Dataset], keywords: dict[str, Any], place: str, heard: Heard
) -> xr.Dataset:
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            result = simulation(**keywords)
        except InputError as error:
            raise InputError(f"{error} (at {place})") from None
    for each in caught:
        text = str(each.message)
        ignored = each.category is IgnoredKeyword
        gist = text.partition(" ")[0] if ignored else re.sub(r"\d[\d.,e+-]*", "", text)
        heard.setdefault((each.category, gist), {})[place] = text
    return result


def _warn_once(heard: Heard, points: int) -> None:
    for (category, _), texts in heard.items():
        place, text = next(iter(texts.items()))
        if category is not IgnoredKeyword:
            others = f"; likewise at {len(texts) - 1} more of the {points} points"
            warnings.warn(f"{text} (at {place}{others if len(texts) > 1 else ''})", category, 3)
        elif len(texts) == points:  # a keyword that matters at some point is wanted
            warnings.warn(text, category, 3)
