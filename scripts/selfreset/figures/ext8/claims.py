"""Extension 8: the paper expects resetting to be studied in force fields. Here is a double well."""

import math

import xarray as xr

from selfreset.claims.confidence import errors_for
from selfreset.claims.lookup import needing, number, point
from selfreset.claims.verdict import Claim, all_of, exceeds, matches, provided

CENTRED_BELOW = 0.2  # in δ₀; a finite cloud's centre wanders by about 1/√N, more near the threshold
WELL_WITHIN = 0.05
CLEAR_BY = 1.35  # a density is clearly on one side of the threshold if it is this factor away
GROWTH_ABOVE = 3
STEADY_WITHIN = 0.15


def judge(choice: xr.Dataset, switching: xr.Dataset) -> list[Claim]:
    return [
        _picks_a_well(choice),
        _extrinsic_picks_none(choice),
        _switching_slows(switching),
        _extrinsic_forgets(switching),
    ]


def _each(result: xr.Dataset, dim: str, where: xr.DataArray | None = None) -> list[xr.Dataset]:
    values = result[dim] if where is None else result[dim][where]
    return [result.sel({dim: value}) for value in values.values]


def _picks_a_well(result: xr.Dataset) -> Claim:
    cloud, critical, errors = (
        point(result, scheme="cooperative"),
        result.critical_density,
        errors_for(result.replicas),
    )
    sparse = _each(cloud, "rho", cloud["rho"] < critical / CLEAR_BY)
    dense = _each(cloud, "rho", cloud["rho"] > critical * CLEAR_BY)
    verdicts = [
        exceeds(CENTRED_BELOW, number(at, "distance"), number(at, "distance_error"), errors)
        for at in sparse
    ]
    for at in dense:
        exact = number(at, "distance_mean_field")
        verdicts.append(
            matches(
                number(at, "distance"),
                exact,
                number(at, "distance_error"),
                WELL_WITHIN * exact,
                errors,
            )
        )
    last = cloud.isel(rho=-1)
    threshold = f" The mean field's threshold is ϱ = {critical:.4g}." * math.isfinite(critical)
    claim = Claim(
        id="dense-cloud-picks-a-well",
        panel="a",
        claim="Above a critical density, a cooperative cloud picks one of two wells as a whole.",
        paper="",
        measured=number(last, "distance"),
        error=number(last, "distance_error"),
        exact=number(last, "distance_mean_field"),
        verdict=provided(bool(sparse and dense), all_of(*verdicts)),
        rule=f"Reproduced if the cloud's centre is within {CENTRED_BELOW} of 0 at every density a "
        f"factor {CLEAR_BY} below the mean field's threshold, and within {WELL_WITHIN:.0%} of the "
        "mean field's at every density that factor above it.",
        note=f"Measured is the distance of the centre from 0 at ϱ = {number(last, 'rho'):g}, where "
        f"{number(last, 'right'):.0%} of the replicas end on the right.{threshold}",
        own_question=True,
    )
    return needing("the cooperative scheme, with several replicas", claim)


def _extrinsic_picks_none(result: xr.Dataset) -> Claim:
    clouds, errors = _each(point(result, scheme="extrinsic"), "rho"), errors_for(result.replicas)
    farthest = max(clouds, key=lambda at: number(at, "distance"))
    verdicts = (
        exceeds(CENTRED_BELOW, number(at, "distance"), number(at, "distance_error"), errors)
        for at in clouds
    )
    claim = Claim(
        id="extrinsic-cloud-picks-no-well",
        panel="a",
        claim="Under extrinsic resetting the cloud picks no well, at any density.",
        paper="",
        measured=number(farthest, "distance"),
        error=number(farthest, "distance_error"),
        verdict=provided(
            bool(result["rho"].max() > CLEAR_BY * result.critical_density), all_of(*verdicts)
        ),
        rule=f"Reproduced if the centre is within {CENTRED_BELOW} of 0 at every density, and the "
        "sweep passes the cooperative threshold.",
        note="Measured is the largest distance of the centre from 0.",
        own_question=True,
    )
    return needing("the extrinsic scheme, with several replicas", claim)


def _switching_slows(result: xr.Dataset) -> Claim:
    clouds = [
        at
        for at in _each(point(result, scheme="cooperative"), "n")
        if math.isfinite(number(at, "switching_time"))
    ]
    ends = (clouds[0], clouds[-1]) if len(clouds) > 1 else ()
    times = [number(at, "switching_time") for at in ends]
    ratio = times[1] / times[0] if ends else math.nan
    spread = math.hypot(
        *(number(at, "switching_time_error") / number(at, "switching_time") for at in ends)
    )
    verdict = exceeds(math.log(ratio), math.log(GROWTH_ABOVE), spread, errors_for(result.replicas))
    sizes = " and N = ".join(f"{number(at, 'n'):g}" for at in ends[::-1])
    claim = Claim(
        id="switching-slows-with-size",
        panel="b",
        claim="The time that a cooperative cloud takes to switch wells grows with its size N.",
        paper="",
        measured=ratio,
        error=ratio * spread,
        verdict=provided(not result.attrs["departures"], verdict),
        rule="Reproduced if the largest cloud whose switches the run resolves takes over "
        f"{GROWTH_ABOVE} times as long as the smallest.",
        note=f"Measured is the ratio of the times at N = {sizes}.",
        own_question=True,
    )
    return needing("two sizes whose switches the run resolves, with several replicas", claim)


def _extrinsic_forgets(result: xr.Dataset) -> Claim:
    clouds, exact = _each(point(result, scheme="extrinsic"), "n"), result.extrinsic_time
    verdicts = (
        matches(
            number(at, "switching_time"),
            exact,
            number(at, "switching_time_error"),
            STEADY_WITHIN * exact,
            errors_for(result.replicas),
        )
        for at in clouds
    )
    claim = Claim(
        id="extrinsic-switching-ignores-size",
        panel="b",
        claim="Under extrinsic resetting the centre changes sides equally fast at every N.",
        paper="",
        measured=number(clouds[-1], "switching_time"),
        error=number(clouds[-1], "switching_time_error"),
        exact=exact,
        verdict=provided(len(clouds) > 1, all_of(*verdicts)),
        rule=f"Reproduced if the time is within {STEADY_WITHIN:.0%} of one particle's exact value "
        "at every N.",
        note=f"Measured is the time between switches at N = {number(clouds[-1], 'n'):g}.",
        own_question=True,
    )
    return needing("the extrinsic scheme, with several replicas and evenly spaced times", claim)
