"""Lévy flights: a step over the time t has the characteristic function exp(−|k|^μ·t)."""

import math
from collections.abc import Iterator
from typing import Annotated, ClassVar

from pydantic import BeforeValidator, Field

from selfreset.models.particles.motions.law import Law
from selfreset.parameters.parts import Part
from selfreset.parameters.strict import RefusedKeyError
from selfreset.parameters.values import read_real

_LEAST_INDEX = 0.1


class Keywords(Part):
    labels: ClassVar = {"levy_index": ("Lévy index μ", "1")}

    levy_index: Annotated[float, Field(gt=0, le=2), BeforeValidator(read_real)] | None = Field(
        default=None,
        description="Index μ of Lévy flights, from 0.1 to 2. Below 2 their variance is infinite; "
        "at 2 they are Brownian motion.",
    )


class Levy(Law):
    name, chosen_by = "levy", "motion: levy"
    needs = ("levy_index",)
    leaps, seconds = True, 70e-9

    def step(self, size: float | None) -> float:
        """A search looks only at the end of a step. Its bias falls like step^(1/μ)."""
        return math.inf if size is None else 1e-4 * size**self.given.levy_index

    def check(self) -> None:
        if self.given.levy_index < _LEAST_INDEX:
            problem = f"must be at least {_LEAST_INDEX}, or flights outgrow floating-point numbers"
            raise RefusedKeyError("levy_index", problem)

    def cautions(self) -> Iterator[str]:
        given = self.given
        if given.levy_index < 2 and given.space == "open" and not given.observe:
            yield (
                "Lévy flights have an infinite variance, so its average settles at no value; "
                "observe quantiles or radius instead"
            )


LAW = Levy
