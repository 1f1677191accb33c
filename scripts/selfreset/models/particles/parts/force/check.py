"""Checks a force's time step twice: before a run on a fine grid, and then on the steps taken.

`step.py` guesses a step from a few probes, which a thin wall can lie between. Both
checks ask whether the force changes, within one step h, by a ΔF whose push ΔF·h rivals the
distance √h that the noise moves a particle.
"""

import math
import warnings

import numpy as np

from selfreset.errors import InputError
from selfreset.models.particles.parts.force.compiled import Force, force_at, force_of
from selfreset.models.particles.parts.force.step import FARTHEST, HIGHEST_CLIMB, RUNAWAY
from selfreset.models.particles.resetting import ResettingParameters
from selfreset.runtime.jit import compiled

# Of the grid: in δ₀ near a starting point, and farther off as a share of the distance from it.
_SPACING, _POLYNOMIAL_SPACING = 2.0**-15, 2.0**-9
_REACH = 4.0  # of one step, in units of √h
_DEFAULT_CHANGE, _LARGEST_CHANGE = 0.6, 1.2  # ΔF·√h for a default step, and for the user's own
_REMEMBERED = 2**16  # points of the grid; more than the longest default step reaches over
_LARGEST_JOLTS = 1e-3  # their variance, as a share of that of the noise


def checked_step(parameters: ResettingParameters) -> float:
    """The default step, shortened if need be; or the user's own, with a warning if too long.

    It depends on the parameters alone, and so is the same for every replica.
    """
    step, given = parameters.step, parameters.time_step
    if parameters.force is None or not (given or callable(parameters.force)):
        return step  # the probes cannot miss a part of a polynomial
    if given:
        if (longest := _longest_step(parameters, step, _LARGEST_CHANGE)) < step:
            _warn(step, f"leave time_step out, or keep it below {longest:.2g}", depth=5)
        return step
    caution = 10 if parameters.method == "all-pairs" else 1  # as its error is of first order
    longest = _longest_step(parameters, caution * step, _DEFAULT_CHANGE)
    if longest == caution * step:
        return step
    step = float(f"{longest / caution:.3g}")
    try:
        parameters.model_copy(update={"time_step": step}).enforce_limits()
    except InputError as error:
        problem = f"changes so sharply that it needs a time_step of {step:g}"
        raise InputError(f"force: {problem}, and this simulation then {error}") from None
    return step


def warn_of_jolts(jolts: float, time: float, parameters: ResettingParameters) -> None:
    """Whatever the grid has missed, particles that meet it are jolted: see `forces_along`.

    ``time`` is that of all the particles together.
    """
    if jolts > _LARGEST_JOLTS * 2 * time:
        _warn(parameters.step, "give a shorter time_step, until this warning stops", depth=6)


def _warn(step: float, remedy: str, depth: int) -> None:
    problem = f"force: changes too much within a time_step of {step:g}, so the result may be wrong"
    warnings.warn(f"{problem}; {remedy}", stacklevel=depth)


def _longest_step(parameters: ResettingParameters, step: float, change: float) -> float:
    assert parameters.force is not None
    force = force_of(parameters.model_copy(update={"time_step": step}), moves=False)
    land = parameters.landscape(parameters.force, parameters.duration)
    starts = np.unique([*land.starts, *(point[0] for point in parameters.start_points)])
    spacing = _SPACING if force.address else _POLYNOMIAL_SPACING
    # Resets narrow the cloud, so that the same push counts for more.
    change /= math.sqrt(1 + land.relaxation * step)
    motion = tuple(map(float, (land.drift, land.trap, land.diffusion, land.duration)))
    for direction in (-1.0, 1.0):
        ahead = np.append(np.sort(direction * starts), np.inf)
        step = _scan(force, motion, direction, ahead, spacing, step, change)
    return step


@compiled
def _scan(
    force: Force,
    motion: tuple[float, ...],
    direction: float,
    starts: np.ndarray,
    spacing: float,
    step: float,
    change: float,
) -> float:
    """Shorten ``step`` on the way from each start to the next, or as far as particles can get.

    Positions are counted along ``direction``. As among the probes, a change is weighted by the
    root of the Boltzmann factor of the climb that leads to it.
    """
    drift, trap, diffusion, duration = motion
    diffusive_speed = 8 * math.sqrt(diffusion / (duration or 1.0))
    seen, count = np.empty((_REMEMBERED, 3)), 0
    for index in range(len(starts) - 1):
        x, climb, time, runaway, before = starts[index], 0.0, 0.0, 0.0, 0.0
        end = min(starts[index + 1], x + FARTHEST)
        while x < end and climb < HIGHEST_CLIMB and time <= duration:
            here, weight = force_at(force, direction * x), math.exp(-climb / 2)
            if not math.isfinite(here):
                break  # the end of its domain; if particles do get there, the engine says so
            seen[count % _REMEMBERED] = x, here, weight
            stride = max(spacing * max(1.0, x - starts[index]), 1e-15 * abs(x))
            outward = direction * (here + drift) - trap * x
            runaway = runaway + stride if outward > before > 0 else 0.0
            # Points at many distances behind are compared, so that no period can hide among them.
            lag = 1
            while lag <= min(count, _REMEMBERED - 1) and runaway <= RUNAWAY:
                earlier = (count - lag) % _REMEMBERED
                too_short_to_span = ((x - seen[earlier, 0]) / _REACH) ** 2
                if too_short_to_span >= step:
                    break
                difference = abs(here - seen[earlier, 1]) * max(weight, seen[earlier, 2])
                if difference**2 * step > change**2:
                    step = max((change / difference) ** 2, too_short_to_span)
                lag += 1 + lag // 3
            climb = max(0.0, climb - outward * stride / diffusion)
            time += stride / (max(outward, 0.0) + diffusive_speed)
            x, before, count = x + stride, outward, count + 1
    return step
