"""Verdicts on fitted numbers, which count the window and the run's length as uncertainties."""

import math
from dataclasses import dataclass, replace
from typing import Self

import xarray as xr

from selfreset.claims.confidence import errors_for
from selfreset.claims.verdict import Claim, Verdict, exceeds, matches

BEYOND_ALL_ERRORS = "beyond its sampling error and its changes with window and run length"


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
    def budget(self) -> str:
        return (
            f"The error combines {self.error:.1g} from sampling, {self.window_shift:.1g} from "
            f"other ways to fit and {self.drift:.1g} from halving the run."
        )

    @property
    def sensitivity(self) -> str:
        return (
            f"Other windows move it by {self.window_shift:.1g}, half the run by {self.drift:.1g}."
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
        why = f"The study departs from the paper's model in: {result.attrs['departures']}."
    elif lacking:
        why = f"The sweep needs {lacking}."
    elif not math.isfinite(claim.measured):
        why = "The study has too few particles, times or densities for this fit."
    elif result.attrs["replicas"] < 2:
        why = "A single replica gives no error."
    elif not settled:
        why = "The fit has not settled: it needs a longer run, or more particles."
    elif claim.verdict is Verdict.INCONCLUSIVE:
        why = "The runs are too few, too small or too short to decide."
    else:
        return claim
    return replace(claim, verdict=Verdict.INCONCLUSIVE, note=why)
