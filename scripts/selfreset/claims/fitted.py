"""Verdicts on fitted numbers, which count the window and the run's length as uncertainties."""

import math
from dataclasses import dataclass, replace
from typing import Self

import xarray as xr

from selfreset.analysis.confidence import errors_for
from selfreset.claims.lookup import if_known, undecided
from selfreset.claims.verdict import Claim, Verdict, exceeds, matches
from selfreset.claims.wording import measurement, rounded

BEYOND_SAMPLING_ERROR = "with three standard errors to spare"
BEYOND_ALL_ERRORS = (
    "with room to spare for three standard errors and for the changes with the fitted range and "
    "the length of the run"
)


@dataclass(frozen=True)
class Fitted:
    """The parts of one estimate from `analysis.fitting`, and how many replicas it rests on."""

    value: float
    error: float
    window_shift: float
    drift: float
    replicas: int

    @classmethod
    def of(cls, result: xr.Dataset, name: str, **where: float) -> Self:
        """The estimate ``name``; all NaN if the sweep does not hold that point."""
        found = result[name].reindex({dim: [value] for dim, value in where.items()})
        parts = {str(each): found.sel(part=each).item() for each in found["part"].values}
        return cls(**parts, replicas=int(result.attrs["replicas"]))

    @property
    def reach(self) -> float:
        """Three standard errors, widened by Student's t, plus the window shift and the drift."""
        return self.sampling_reach + self.window_shift + self.drift

    @property
    def sampling_reach(self) -> float:
        """All that counts against a value with the same window and the same length of run."""
        return errors_for(self.replicas) * self.error

    @property
    def uncertainty(self) -> float:
        """The error to quote with a limit, which the window and the run's length bias too."""
        return math.hypot(self.error, self.window_shift, self.drift)

    @property
    def shown(self) -> str:
        return measurement(self.value, self.error)

    @property
    def budget(self) -> str:
        return (
            f"The quoted error combines {rounded(self.error)} from sampling, "
            f"{rounded(self.window_shift)} from other ways to make the fit, and "
            f"{rounded(self.drift)} from using only the first half of the run."
        )

    @property
    def sensitivity(self) -> str:
        return (
            f"Shifting the fitted range moves the measured value by {rounded(self.window_shift)}, "
            f"and using only the first half of the run moves it by {rounded(self.drift)}."
        )

    def above(self, bound: float) -> Verdict:
        return exceeds(self.value, bound, self.reach, errors=1)

    def below(self, bound: float) -> Verdict:
        return exceeds(bound, self.value, self.reach, errors=1)

    def near(self, expected: float, margin: float) -> Verdict:
        return matches(self.value, expected, self.reach, margin, errors=1)

    def has_settled(self, share: float) -> bool:
        """Did the second half of the run move it by less than this share?"""
        return self.drift <= share * abs(self.value)


def qualified(claim: Claim, result: xr.Dataset, settled: bool = True, lacking: str = "") -> Claim:
    """``claim``; or an inconclusive one whose note says why the data cannot judge it."""
    if result.attrs["departures"]:
        changed = result.attrs["departures"]
        why = f"This is not the paper's model, because the study changes these settings: {changed}."
    elif lacking:
        why = f"To judge this claim, the study needs {lacking}."
    elif not math.isfinite(claim.measured):
        why = "The study has too few particles, times or densities for this fit."
    elif result.attrs["replicas"] < 2:
        why = "The study has a single replica, and an error can only be estimated from several."
    elif not settled:
        why = "The fitted value has not settled. It needs a longer run, or more particles."
    elif claim.verdict is Verdict.INCONCLUSIVE:
        why = "The runs are too few, too small or too short to decide."
        # The remarks show by how much, unless one of their numbers is missing.
        if if_known(f"{claim.note} {claim.sensitivity}"):
            return replace(claim, note=f"{why} {claim.note}".strip())
    else:
        return claim
    return undecided(claim, why)
