"""Stacks a study's jobs into one Dataset, and takes it apart again."""

import json
from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any

import numpy as np
import xarray as xr

from selfreset.parameters.stored_functions import FUNCTIONS, stored_functions

Point = dict[str, Any]


def stack_jobs(jobs: Sequence[tuple[Point, xr.Dataset]], labels: dict[str, Any]) -> xr.Dataset:
    """Make each swept parameter a sorted dimension; ``labels`` holds the attributes of each."""
    swept, results = sorted(jobs[0][0]), [result for _, result in jobs]
    first = results[0]
    names = dict.fromkeys(str(name) for result in results for name in result.data_vars)
    stackable = [name for name in names if _stackable(name, results, swept)]
    ragged = any(result.sizes != first.sizes for result in results)

    def prepared(result: xr.Dataset) -> xr.Dataset:
        kept = result[[name for name in stackable if name in result]].assign(
            seed=result.attrs["seed"]
        )
        # Padding needs NaN, which a boolean cannot hold, and an index to align on.
        flags = {n: v.astype(float) for n, v in kept.items() if ragged and v.dtype == bool}
        counters = {
            dim: (dim, np.arange(size), {"long_name": f"index of the {dim}", "units": "1"})
            for dim, size in kept.sizes.items()
            if dim not in kept.coords
        }
        return kept.assign(flags).assign_coords(counters if ragged else {})

    study = _stack([(point, prepared(result)) for point, result in jobs], swept).set_coords("seed")
    for name in swept:
        study[name].attrs = labels[name]
    study["seed"].attrs = {"long_name": "seed of the job", "units": "1"}
    varying = {*swept, "seed"}
    shared, cases = _parameters(jobs, varying)
    study.attrs = {
        key: value
        for key, value in first.attrs.items()
        if key not in varying
        and all(np.array_equal(r.attrs.get(key, np.nan), value) for r in results)
    } | {
        "parameters": json.dumps(shared),
        "swept": json.dumps(swept),
    }
    records = {json.dumps(record) for job in results for record in stored_functions(job.attrs)}
    if records:
        study.attrs[FUNCTIONS] = f"[{', '.join(sorted(records))}]"
    return _with_cases(study, cases) if cases else study


def _parameters(
    jobs: Sequence[tuple[Point, xr.Dataset]], varying: set[str]
) -> tuple[Point, dict[str, Point]]:
    """The parameters that all cases share, and those that each has of its own."""
    stored: dict[Any, Point] = {}
    for point, job in reversed(jobs):  # each function of a sweep may bring its own
        stored.setdefault(point.get("case"), {}).update(json.loads(job.attrs["parameters"]))
    shared = {
        key: value
        for key, value in stored[jobs[0][0].get("case")].items()
        if key not in varying and all((key, value) in each.items() for each in stored.values())
    }
    return shared, {
        case: {key: value for key, value in each.items() if key not in {*shared, *varying}}
        for case, each in sorted(stored.items())
        if case
    }


def _with_cases(study: xr.Dataset, cases: dict[str, Point]) -> xr.Dataset:
    """A number or word that tells the cases apart also becomes a coordinate along ``case``."""
    for key in next(iter(cases.values())).keys() - {*study.variables, *study.dims}:
        values = [each.get(key) for each in cases.values()]
        if {type(value) for value in values} in ({str}, {int}, {float}):
            study = study.assign_coords({key: ("case", values, {"long_name": key, "units": "1"})})
    return study.assign_attrs(cases=json.dumps(cases))


def _stackable(name: str, results: Sequence[xr.Dataset], swept: list[str]) -> bool:
    """A job that lacks the variable gets NaN, provided that it has the variable's dimensions."""
    dims, *others = {result[name].dims for result in results if name in result}
    sizes = {result.sizes.get("particle") for result in results if name in result}
    if "particle" in dims and ("n" in swept or len(sizes) > 1):
        return False  # padding every cloud to the largest would be mostly NaN
    return not others and all(set(dims) <= set(result.dims) for result in results)


def _stack(jobs: Sequence[tuple[Point, xr.Dataset]], swept: list[str]) -> xr.Dataset:
    if not swept:
        return jobs[0][1]
    name = swept[0]
    values = sorted({point[name] for point, _ in jobs})
    slices = [_stack([job for job in jobs if job[0][name] == v], swept[1:]) for v in values]
    stacked = xr.concat(
        slices, dim=name, data_vars="all", coords="different", compat="equals", join="outer"
    )
    return stacked.assign_coords({name: values})


def swept_names(study: xr.Dataset) -> list[str]:
    return list(json.loads(study.attrs.get("swept", "[]")))


def split_jobs(study: xr.Dataset) -> Iterator[tuple[Point, xr.Dataset]]:
    """Each point and its result, without padding."""
    swept, cases = swept_names(study), json.loads(study.attrs.get("cases", "{}"))
    for values in product(*(study[name].values.tolist() for name in swept)):
        point = dict(zip(swept, values, strict=True))
        if "seed" in study.coords and study["seed"].sel(point).isnull():
            continue  # a replica that only other cases have
        job = study.sel(point, drop=True)
        for dim in list(job.dims):
            job = job.dropna(dim, how="all", subset=[n for n in job if dim in job[n].dims])
        own = cases.get(point.get("case"), {})
        own = own | {key: value for key, value in point.items() if key not in ("replica", "case")}
        if "seed" in study.coords:
            own["seed"] = int(study["seed"].sel(point))
        parameters = json.dumps(json.loads(study.attrs["parameters"]) | own)
        scalars = {key: value for key, value in own.items() if isinstance(value, int | float | str)}
        job = job.assign_attrs(scalars, parameters=parameters, swept="[]")
        job.attrs.pop("cases", None)
        yield point, job
