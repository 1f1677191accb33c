"""What a particle study was run with, and whether that is the model that the paper speaks of."""

import json
from typing import Any

import xarray as xr

_PAPERS_MODEL = {
    "scheme": "cooperative",
    "kernel": "algebraic",
    "noise": "white",
    "dim": 1,
    "drift": 0,
    "trap": 0,
    "start": None,
    "rule": "midpoint",
    "fraction": 1,
    "partition_noise": 0,
    "extrinsic_rate": 0,
    "force": None,
    "searchers": 1,
    "group": 2,
    "clock": "own",
    "waiting": "exponential",
    "space": "open",
    "diffusion": [1],
    "motion": "brownian",
    "rate": None,
    "reset_to": None,
    "pause": None,
    "return_speed": None,
    "target_radius": None,
}


def setting(study: xr.Dataset) -> dict[str, Any]:
    """The parameters that the study does not sweep."""
    return dict(json.loads(study.attrs["parameters"]))


def changes_from_paper(study: xr.Dataset, **expected: Any) -> str:
    """The fixed parameters that are not those of the paper's model, or not as ``expected``."""
    given = setting(study)
    wanted = _PAPERS_MODEL | expected
    return ", ".join(key for key, value in wanted.items() if given.get(key, value) != value)


def run_attributes(study: xr.Dataset, **expected: Any) -> dict[str, Any]:
    """The attributes of an analysis that its verdicts depend on."""
    sizes = {key: value for key, value in setting(study).items() if key in ("n", "rho")}
    return sizes | {
        "departures": changes_from_paper(study, **expected),
        "replicas": study.sizes["replica"],
        "duration": float(study["time"][-1]),
    }


def counts(study: xr.Dataset, variable: str) -> xr.DataArray:
    """The ``tail`` or ``histogram`` of a study, as shares of all particles."""
    return study[variable].drop_vars("seed", errors="ignore") / setting(study)["n"]


def described(values: xr.DataArray, meaning: str, units: str = "1") -> xr.DataArray:
    """Labelled, and without the jobs' seeds, which mean nothing to a derived quantity."""
    bare = values.drop_vars("seed", errors="ignore").drop_attrs(deep=False)
    return bare.assign_attrs(long_name=meaning, units=units)
