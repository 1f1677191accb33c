"""Extension 11: on a ring, one cloud forms out of the uniform state only above a threshold."""

import math
from itertools import pairwise

import xarray as xr

from selfreset.analysis.confidence import errors_for
from selfreset.claims.fitted import BEYOND_ALL_ERRORS, BEYOND_SAMPLING_ERROR, Fitted, qualified
from selfreset.claims.lookup import listed, number
from selfreset.claims.verdict import Claim, all_of, exceeds, matches

COHERENCE_WITHIN = 0.05
THRESHOLD_WITHIN = 0.05
# Nearer to the threshold than this share, a finite cloud rounds the onset off.
CLEAR_OF_THRESHOLD = 0.2
# With this many particles, chance gives a uniform ring a coherence of about 0.01.
MANY = 10_000
# A start with this coherence shifts the measured threshold by about 1 %.
SMALL_COHERENCE = 0.1
ABOVE_CHANCE = 10  # times 1/√N


def judge(clouds: xr.Dataset, growth: xr.Dataset) -> list[Claim]:
    alphas = growth["alpha"].values.tolist()
    fits = {alpha: Fitted.of(growth, "threshold", alpha=alpha) for alpha in alphas}
    lacking = ""
    if not ABOVE_CHANCE / math.sqrt(growth.n) <= growth.first_coherence <= SMALL_COHERENCE:
        lacking = f"a start whose coherence is between ${ABOVE_CHANCE}/√N$ and {SMALL_COHERENCE}"
    elif not all(math.isfinite(fit.value) for fit in fits.values()):
        lacking = "several times, and two densities near the threshold of each $α$"
    several = "several values of $α$" if len(alphas) < 2 else ""
    return [
        _cloud_forms(clouds),
        qualified(_threshold_is_exact(growth, fits), growth, lacking=lacking),
        qualified(_threshold_rises(growth, fits), growth, lacking=lacking or several),
    ]


def _cloud_forms(result: xr.Dataset) -> Claim:
    excess = result["rho"] / result["threshold_exact"] - 1
    clear = (abs(excess) >= CLEAR_OF_THRESHOLD) & (result["settled"] == 1)
    gaps = result["coherence"] - result["coherence_exact"]
    runs = xr.Dataset({"gap": gaps, "error": result["coherence_error"], "clear": clear})
    judged = runs.to_dataframe().query("clear")
    errors = errors_for(result.replicas)
    verdicts = [matches(r.gap, 0, r.error, COHERENCE_WITHIN, errors) for r in judged.itertuples()]
    below, above = (int((clear & side).sum()) for side in (excess < 0, excess > 0))
    worst = runs.isel(abs(gaps).where(clear, 0).argmax(...))
    claim = Claim(
        id="ring-cloud-forms",
        panel="a",
        claim="Particles that are spread evenly round a ring gather into one cloud above a "
        "threshold density, and stay spread out below it.",
        paper="",
        quantity="the late coherence less that of the mean field, where they differ most",
        measured=number(worst, "gap"),
        error=number(worst, "error"),
        verdict=all_of(*verdicts),
        tolerance=f"± {COHERENCE_WITHIN:g}",
        rule=f"Reproduced if the late coherence is within {COHERENCE_WITHIN} of the mean field's, "
        f"{BEYOND_SAMPLING_ERROR}, in every run that is long enough to settle and at least "
        f"{CLEAR_OF_THRESHOLD:.0%} away from the exact threshold.",
        note="The coherence is 0 for a uniform ring, and 1 if all particles are at one point. We "
        f"judge {below} settings below the threshold and {above} above it. The value shown is for "
        f"$α = {number(worst, 'alpha'):g}$ and $ϱ = {number(worst, 'rho'):g}$.",
        own_question=True,
    )
    lacking = ""
    if result.n < MANY or result.first_coherence > 1 / math.sqrt(result.n):
        lacking = f"at least {MANY} particles, which start evenly spread round the ring"
    elif not (below and above):
        lacking = "long runs at densities well below and well above the threshold"
    return qualified(claim, result, lacking=lacking)


def _threshold_is_exact(result: xr.Dataset, fits: dict[float, Fitted]) -> Claim:
    exact, first = result["threshold_exact"].to_series(), min(fits)
    return Claim(
        id="ring-threshold",
        panel="c",
        claim="The threshold is the density at which theory finds the uniform state unstable.",
        paper="",
        quantity=f"the density above which a small coherence grows, at $α = {first:g}$",
        measured=fits[first].value,
        error=fits[first].uncertainty,
        exact=exact[first],
        verdict=all_of(*(f.near(exact[a], THRESHOLD_WITHIN * exact[a]) for a, f in fits.items())),
        tolerance=f"± {THRESHOLD_WITHIN:.0%}",
        rule=f"Reproduced if it is within {THRESHOLD_WITHIN:.0%} of the exact threshold at every "
        f"$α$, {BEYOND_ALL_ERRORS}.",
        note=f"At $α$ = {listed(fits)} we measure "
        f"{listed((fit.value for fit in fits.values()), '{:.2f}')}, and theory gives "
        f"{listed(exact, '{:.2f}')}. The particles start with the coherence "
        f"{result.first_coherence:.2f}, while theory takes it as vanishingly small.",
        sensitivity=fits[first].budget,
        own_question=True,
    )


def _threshold_rises(result: xr.Dataset, fits: dict[float, Fitted]) -> Claim:
    exact, low, high = result["threshold_exact"].values, fits[min(fits)], fits[max(fits)]
    steps = (exceeds(b.value, a.value, a.reach + b.reach, 1) for a, b in pairwise(fits.values()))
    ratio = high.value / low.value
    return Claim(
        id="ring-threshold-rises-with-alpha",
        panel="c",
        claim=f"On a ring of length $L = {result.length:g}$, a larger $α$ raises the threshold.",
        paper="",
        quantity=f"the threshold at $α = {max(fits):g}$, divided by that at $α = {min(fits):g}$",
        measured=ratio,
        error=ratio * math.hypot(low.uncertainty / low.value, high.uncertainty / high.value),
        exact=exact[-1] / exact[0],
        verdict=all_of(*steps),
        rule=f"Reproduced if the threshold rises from each $α$ to the next, {BEYOND_ALL_ERRORS}.",
        note="Pairs that are about a third of the ring apart do most to gather the cloud, and a "
        "larger $α$ makes resets rarer beyond the distance $δ₀$.",
        own_question=True,
    )
