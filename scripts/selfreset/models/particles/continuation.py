"""Takes a finished run on to later times, and joins the two results."""

from typing import Any

import numpy as np
import xarray as xr

from selfreset.errors import InputError
from selfreset.models.particles import engine
from selfreset.models.particles.checksum import was_edited, with_checksum
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.models.particles.parts.force.check import checked_step
from selfreset.models.particles.state import State, noise_key
from selfreset.runtime.simulation import provenance, running


def continued(
    earlier: xr.Dataset,
    keywords: dict[str, Any],
    times: Any,
    seed: int | None,
    key: list[int] | None = None,
) -> tuple[xr.Dataset, dict[str, Any]]:
    """The longer result, and what it takes to repeat this step.

    ``keywords`` are those of the earlier run. The ``key`` of a step that is repeated selects the
    same random numbers, however many replicas there are now.
    """
    before = ParticleParameters.checked(keywords)
    state = _last_state(earlier, before)
    state = state._replace(key=key or noise_key(before, state))
    own_seed = {} if seed is None else {"seed": seed}
    asked = ParticleParameters.checked(keywords | own_seed | {"times": times})
    later = sorted(set(asked.times) - set(before.times))
    if not later or later[0] < state.time:
        raise InputError(f"times: must lie after {state.time:g}, where this result ends")
    whole = before.model_copy(update={"times": before.times + later})
    # The engine counts time from the state, but the default step depends on the whole run.
    shifted = {"times": [time - state.time for time in later]}
    step = {"time_step": checked_step(whole)} if whole.stepped else {}
    rest = asked.model_copy(update=shifted | step)

    with running(rest, rest.cost()._replace(bytes=whole.cost().bytes + rest.cost().bytes)) as rest:
        added = engine.evolve(rest, state)
    added = added.assign_coords(time=("time", later, added["time"].attrs))

    attributes = provenance(whole) | added.attrs
    if whole.stepped:
        attributes["time_step"] = max(rest.step, earlier.attrs.get("time_step", before.step))
    record = {
        "after": state.time,
        "seed": None if seed is None else asked.seed,
        "key": state.key,
        "edited": was_edited(earlier),
    }
    return with_checksum(_joined(earlier, added)).assign_attrs(attributes), record


def _last_state(result: xr.Dataset, given: ParticleParameters) -> State:
    sizes = {"replica": given.replicas, "time": len(given.times)}
    if "position" in result or "snapshot" in result:
        sizes |= {"particle": given.n} | ({"axis": given.dim} if given.dim > 1 else {})
    is_whole = all(result.sizes.get(dim) == size for dim, size in sizes.items())
    if not is_whole or result["time"].values.tolist() != given.times:
        raise InputError("this is only a part of a result; extend the whole, and select afterwards")

    def by_particle(array: xr.DataArray) -> np.ndarray:
        values = array.transpose("replica", "particle", ...).values
        return values.reshape(given.replicas, given.n, given.dim)

    remedy = "sr.rerun(result, keep_positions=True) makes a result that does"
    if "position" in result:
        position = by_particle(result["position"])
    elif "snapshot" in result:
        position = by_particle(result["snapshot"].isel(time=-1))
    else:
        raise InputError(f"this result holds no positions to go on from; {remedy}")
    if not np.isfinite(position).all():
        raise InputError("this result's positions are not all finite")
    variables = {}
    for name in given.state_variables:
        if name not in result:
            raise InputError(f"this result holds no {name}, which it needs to go on; {remedy}")
        variables[name] = (
            result[name].transpose("replica", "particle", ..., missing_dims="ignore").values
        )
    if not np.all(variables.get("next_tick", np.inf) >= 0.999 * given.times[-1]):
        raise InputError("this result's next_tick must lie after its last time")
    return State(given.times[-1], position, variables)


def _joined(earlier: xr.Dataset, added: xr.Dataset) -> xr.Dataset:
    """What develops in time is joined, and the state at the last time replaced."""
    variables: dict[Any, xr.Variable] = {}
    for name in added.data_vars:
        new = added[name].variable
        along = {"time", "reset"} & set(new.dims)
        if not along:
            variables[name] = new
        elif name in earlier:
            old = earlier[name].variable.transpose(*new.dims)
            values = np.concatenate([old.values, new.values], axis=new.get_axis_num(along.pop()))
            variables[name] = xr.Variable(new.dims, values, new.attrs)
    coords = {name: coordinate.variable for name, coordinate in added.coords.items()}
    times = np.append(earlier["time"], added["time"])
    coords["time"] = xr.Variable("time", times, added["time"].attrs)
    if "reset_time" in variables:
        variables |= _padded_at_the_end(variables)
        numbers = np.arange(variables["reset_time"].sizes["reset"])
        coords["reset"] = xr.Variable("reset", numbers, added["reset"].attrs)
    return xr.Dataset(variables, coords)


def _padded_at_the_end(variables: dict[Any, xr.Variable]) -> dict[Any, xr.Variable]:
    """Close the gap that the earlier log's padding leaves in each replica's resets."""
    padding = np.isnan(variables["reset_time"].values)
    order = np.argsort(padding, axis=1, kind="stable")[:, : (~padding).sum(axis=1).max()]
    replicas = np.arange(len(order))[:, None]
    return {
        name: xr.Variable(log.dims, log.values[replicas, order], log.attrs)
        for name, log in variables.items()
        if "reset" in log.dims
    }
