"""What theory expects of a cloud: a formula where there is one, and else a solution on a grid."""

from collections.abc import Collection
from typing import Any

import numpy as np
import xarray as xr

from selfreset.errors import InputError
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.models.particles.parts.scheme import TIME
from selfreset.models.particles.predictions import formulas, on_a_grid, shapes, spaces
from selfreset.prediction import Theory, blank, predicted
from selfreset.theory.characteristic import WAVENUMBERS

_CHARACTERISTICS = {"characteristic": "E cos kχ", "pair_characteristic": "E cos kδ over pairs"}


def predict(job: xr.Dataset, stored: dict[str, Any], names: Collection[str]) -> Theory:
    times = {"times": np.unique(job["time"]).tolist()} if "time" in job.coords else {}
    if "time" in job.coords and job["time"].dtype.kind not in "fiu":
        raise InputError("time: must be in δ₀²/D, as a number")
    given = formulas.plainest(ParticleParameters.checked(stored | times))
    wanted = {name: like for name, like in _variables(given).items() if name in (names or [name])}
    answers = closed_forms(given)
    if not on_a_grid.SOLVED.covers(given):
        if "histogram" in wanted:
            answers |= shapes.histogram(given, np.array(given.histogram_edges))
        if "density" in wanted and given.dim == 1:
            answers |= shapes.density(given)
    if _CHARACTERISTICS.keys() & set(names):
        answers |= shapes.characteristics(given)
        axes: dict[str, Any] = {
            "time": (given.times, "time", TIME),
            "wavenumber": (WAVENUMBERS, "wavenumber k", "1/δ₀"),
        }
        wanted |= {
            name: blank(text, **axes) for name, text in _CHARACTERISTICS.items() if name in answers
        }
    found = {name: predicted(wanted[name], *answers[name]) for name in wanted if name in answers}
    rest = {name: like for name, like in wanted.items() if name not in found}
    found |= on_a_grid.predict(given, rest) if rest else {}
    return {name: found[name] for name in wanted if name in found}


def closed_forms(given: ParticleParameters) -> dict[str, formulas.Answer]:
    return formulas.moments(given) or spaces.moments(given)


def _variables(given: ParticleParameters) -> Theory:
    time = given.times, "time", TIME
    axis = {"axis": (range(given.dim), "axis of space", "1")} if given.dim > 1 else {}
    found = {
        "variance": blank("variance about the ensemble's mean", "δ₀²", time=time),
        "mean": blank("mean position", "δ₀", time=time, **axis),
        "skewness": blank("skewness along the first axis", time=time),
        "kurtosis": blank("excess kurtosis along the first axis", time=time),
    }
    if given.n == 1:
        square = blank("squared distance from the origin", "δ₀²", time=time)
        found = {"mean": found["mean"], "mean_square": square}
    if given.space == "ring":
        found = {"coherence": blank("coherence along the first axis", time=time)}
    if given.scheme == "cooperative":
        over = "pairs" if given.group_size == 2 else "groups"
        found["contraction"] = blank(f"mean of δ²K(δ) over {over}", "δ₀²", time=time)
    if given.histogram_edges:
        edges = np.array(given.histogram_edges)
        bins = (edges[1:] + edges[:-1]) / 2, "bin centre", "δ₀"
        widths = "bin", np.diff(edges), {"long_name": "bin width", "units": "δ₀"}
        counts = blank("particles by first coordinate", time=time, bin=bins)
        found["histogram"] = counts.assign_coords(bin_width=widths)
    if given.tail_edges:
        distances = given.tail_edges, "distance from the ensemble's mean", "δ₀"
        found["tail"] = blank("particles beyond the distance", time=time, distance=distances)
    place = shapes.PLACES, "position", "δ₀"
    return found | {"density": blank("probability density", "1/δ₀", time=time, place=place)}
