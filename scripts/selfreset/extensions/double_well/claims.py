"""Extension 8: the paper expects resetting to be studied in force fields. Here is a double well."""

import math

import xarray as xr

from selfreset.analysis.confidence import errors_for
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
    threshold = f" In the mean field the critical density is $ϱ = {critical:.4g}$."
    claim = Claim(
        id="dense-cloud-picks-a-well",
        panel="a",
        claim="Above a critical density, a cooperative cloud picks one of two wells as a whole.",
        paper="",
        quantity="the distance of the cloud's centre from the barrier between the wells, at "
        f"$ϱ = {number(last, 'rho'):g}$, in units of $δ₀$",
        measured=number(last, "distance"),
        error=number(last, "distance_error"),
        exact=number(last, "distance_mean_field"),
        verdict=provided(bool(sparse and dense), all_of(*verdicts)),
        tolerance=f"± {WELL_WITHIN:.0%}",
        rule=f"Reproduced if two things hold. At every density that is a factor of {CLEAR_BY} or "
        f"more below the critical one, the cloud's centre is within {CENTRED_BELOW} of the "
        "barrier. And at every density that far above it, the centre's distance is within "
        f"{WELL_WITHIN:.0%} of the mean field's.",
        note="A cloud that fills both wells has its centre on the barrier. At this density, "
        f"{number(last, 'right'):.0%} of the replicas end on the right-hand side."
        + (threshold if math.isfinite(critical) else ""),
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
        quantity="the distance of the cloud's centre from the barrier, at the density where it is "
        "largest, in units of $δ₀$",
        measured=number(farthest, "distance"),
        error=number(farthest, "distance_error"),
        verdict=provided(
            bool(result["rho"].max() > CLEAR_BY * result.critical_density), all_of(*verdicts)
        ),
        tolerance=f"below {CENTRED_BELOW}",
        rule=f"Reproduced if the centre is within {CENTRED_BELOW} of the barrier at every density. "
        "The densities must reach beyond the critical one of a cooperative cloud.",
        note="Extrinsic resets return each particle to the top of the barrier.",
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
    sizes = " and ".join(f"$N = {number(at, 'n'):g}$" for at in ends[::-1])
    claim = Claim(
        id="switching-slows-with-size",
        panel="b",
        claim="The time that a cooperative cloud takes to switch wells grows with its size $N$.",
        paper="",
        quantity="the time between switches of the largest cloud, divided by that of the smallest",
        measured=ratio,
        error=ratio * spread,
        verdict=provided(not result.attrs["departures"], verdict),
        rule=f"Reproduced if the ratio is above {GROWTH_ABOVE}. A size counts only if the run is "
        "long enough, and recorded often enough, to time its switches.",
        note=f"The two clouds have {sizes} particles.",
        own_question=True,
    )
    return needing("two sizes whose switches can be timed, with several replicas", claim)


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
        claim="Under extrinsic resetting the centre changes sides equally often at every $N$.",
        paper="",
        quantity=f"the time between switches at $N = {number(clouds[-1], 'n'):g}$, in units of "
        "$δ₀²/D$",
        measured=number(clouds[-1], "switching_time"),
        error=number(clouds[-1], "switching_time_error"),
        exact=exact,
        verdict=provided(len(clouds) > 1, all_of(*verdicts)),
        tolerance=f"± {STEADY_WITHIN:.0%}",
        rule=f"Reproduced if the time is within {STEADY_WITHIN:.0%} of one particle's exact value "
        "at every $N$.",
        note="Under extrinsic resetting the particles are independent, so their centre forgets its "
        "side as fast as a single particle does.",
        own_question=True,
    )
    return needing("the extrinsic scheme, with several replicas and evenly spaced times", claim)
