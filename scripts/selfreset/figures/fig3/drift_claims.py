"""Fig. 3a: extrinsic resetting resists a force, and a cooperative cloud follows it."""

import math

import xarray as xr

from selfreset.analysis.confidence import errors_for
from selfreset.claims.lookup import needing, number, point
from selfreset.claims.verdict import Claim, all_of, exceeds, matches, provided

_MARGIN = 0.05  # of the paper's value
_LEAST_SKEWNESS = 0.05  # a density with less looks symmetric

_PINNED = (
    "Under a constant force, a cloud with extrinsic resets stays near the origin and is skewed."
)
_CARRIED = "Under a constant force, a cooperative cloud moves with the force and stays symmetric."
_SKEWNESS = "The skewness measures how lopsided the cloud is, and is 0 for a symmetric one."


def judge(drift: xr.Dataset) -> list[Claim]:
    last = drift.isel(time=-1)
    pinned, cloud = (point(last, scheme=scheme) for scheme in ("extrinsic", "cooperative"))
    errors = errors_for(drift.attrs["replicas"])
    claims = [
        _extrinsic_mean(pinned, errors),
        _extrinsic_skew(pinned, errors),
        _cooperative_speed(cloud, errors),
        _cooperative_symmetry(cloud, errors),
    ]
    return [
        needing("both schemes, at least two times and at least two replicas", claim)
        for claim in claims
    ]


def _is_testable(state: xr.Dataset) -> bool:
    """A drift and nothing else acts, and has acted for long enough."""
    return bool(state.drift and state["settled"] == 1 and state["mean_exact"].notnull())


def _extrinsic_mean(state: xr.Dataset, errors: float) -> Claim:
    mean, error = number(state, "mean"), number(state, "mean_error")
    paper = 2 * state.drift / state.rho if state.rho else math.nan
    at_rest = matches(mean, paper, error, _MARGIN * abs(paper), errors)
    return Claim(
        id="extrinsic-mean-under-drift",
        statement=_PINNED,
        panel="a",
        claim="If a force makes particles drift at the speed $v$, extrinsic resetting at the rate "
        "$r$ holds their mean position at $v/r$.",
        paper=paper,
        quantity="the mean position at the end of the run, in units of $δ₀$",
        measured=mean,
        error=error,
        exact=number(state, "mean_exact"),
        verdict=provided(_is_testable(state), at_rest),
        tolerance=f"± {_MARGIN:.0%}",
        rule="Reproduced if the cloud has settled, and its mean position at the last time is "
        f"within {_MARGIN:.0%} of $v/r$.",
        note=f"The drift speed is $v = {state.drift:g}$. The paper's formula for it is not a pure "
        "number, so we read it as $v/(δ₀r) = 0.1$.",
    )


def _extrinsic_skew(state: xr.Dataset, errors: float) -> Claim:
    skewness, error = number(state, "skewness"), number(state, "skewness_error")
    downstream = skewness * math.copysign(1, state.drift)
    return Claim(
        id="extrinsic-skew-under-drift",
        statement=_PINNED,
        panel="a",
        claim="Under a constant force, a cloud with extrinsic resets is skewed.",
        paper="not 0",
        quantity="the skewness of the positions at the end of the run",
        measured=skewness,
        error=error,
        exact=number(state, "skewness_exact"),
        verdict=provided(_is_testable(state), exceeds(downstream, _LEAST_SKEWNESS, error, errors)),
        rule="Reproduced if the cloud has settled, and its skewness in the direction of the force "
        f"is above {_LEAST_SKEWNESS}.",
        note=_SKEWNESS,
    )


def _cooperative_speed(state: xr.Dataset, errors: float) -> Claim:
    speed, error = number(state, "speed"), number(state, "speed_error")
    margin = _MARGIN * abs(state.drift)
    time = number(state, "time")
    since_start, its_error = number(state, "mean") / time, number(state, "mean_error") / time
    steady = all_of(
        matches(speed, state.drift, error, margin, errors),
        matches(since_start, state.drift, its_error, margin, errors),
    )
    return Claim(
        id="cooperative-cloud-follows-drift",
        statement=_CARRIED,
        panel="a",
        claim="A cooperative cloud moves steadily at the drift speed $v$.",
        paper=state.drift,
        quantity="the speed of the cloud's centre, in units of $D/δ₀$",
        measured=speed,
        error=error,
        exact=state.drift,
        verdict=provided(_is_testable(state), steady),
        tolerance=f"± {_MARGIN:.0%}",
        rule=f"Reproduced if the speed is within {_MARGIN:.0%} of $v$, both when it is taken from "
        "the start and when it is taken from the first recorded time.",
        note="A reset to the midpoint leaves the centre of the pair where it is, so resets cannot "
        "hold the cloud back.",
    )


def _cooperative_symmetry(state: xr.Dataset, errors: float) -> Claim:
    skewness, error = number(state, "skewness"), number(state, "skewness_error")
    return Claim(
        id="cooperative-cloud-stays-symmetric",
        statement=_CARRIED,
        panel="a",
        claim="The moving cooperative cloud stays symmetric.",
        paper=0.0,
        quantity="the skewness of the positions at the end of the run",
        measured=skewness,
        error=error,
        exact=0.0,
        verdict=provided(_is_testable(state), matches(skewness, 0, error, _LEAST_SKEWNESS, errors)),
        tolerance=f"± {_LEAST_SKEWNESS:g}",
        rule="Reproduced if the cloud has settled, and its skewness is within "
        f"{_LEAST_SKEWNESS} of 0.",
        note=_SKEWNESS,
    )
