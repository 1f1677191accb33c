"""A force on a line. It has no exact transition, and so acts in steps."""

import sys
from collections.abc import Callable, Mapping
from importlib import import_module
from typing import Annotated, Any, ClassVar

from pydantic import BeforeValidator, Field

from selfreset.models.particles.parts.force.step import Landscape
from selfreset.parameters.functions import BY_NAME, Function, Role, UserFunction
from selfreset.parameters.parts import Part
from selfreset.parameters.strict import RefusedKeyError
from selfreset.parameters.values import read_list, read_real


def _read_force(value: Any) -> Any:
    if isinstance(value, UserFunction):
        if (coefficients := _coefficients(value.code)) is None:
            return value
        value = coefficients
    if isinstance(value, Mapping):
        raise ValueError("must be a list of coefficients, lowest power first")
    return None if value is None else [read_real(part) for part in read_list(value)]


def _coefficients(function: Any) -> Any:
    """Lowest power first, if it is one of NumPy's polynomials."""
    if "numpy" not in sys.modules:
        return None
    np = import_module("numpy")
    if isinstance(function, np.poly1d):
        return function.coeffs[::-1]
    if not (hasattr(function, "convert") and hasattr(function, "basis")):
        return None
    powers = function.convert(kind=np.polynomial.Polynomial)
    places, values = function.linspace(101)
    if np.abs(powers(places) - values).max() > 1e-6 * np.abs(values).max():
        raise ValueError("loses its digits when written in powers of χ; lower the degree")
    return powers.coef


PolynomialOrFunction = Annotated[
    list[float] | Function | None, BeforeValidator(_read_force), BY_NAME, Role(("position",))
]


class Force(Part):
    labels: ClassVar = {"force": ("force", "D/δ₀")}

    force: PolynomialOrFunction = Field(
        default=None,
        description="A further force on a line, as a velocity in D/δ₀: the coefficients of a "
        "polynomial, lowest power first, so [0, 2, 0, -1] is 2χ − χ³. Or your own function of the "
        "position, as module:function. It acts in steps of time_step.",
    )

    def check(self) -> None:
        if self.force is not None and self.dim > 1:
            raise RefusedKeyError("force", "needs dim: 1; drift and trap take any dim")
        if self.force is not None and self.noise == "geometric":
            raise RefusedKeyError("force", "needs white or coloured noise, and noise is geometric")

    def landscape(
        self, force: list[float] | Callable[[float], float], duration: float
    ) -> Landscape:
        merging = self.kernel_bound * (1 - 1 / self.group_size)
        pairs = self.rho * merging if self.scheme == "cooperative" else 0.0
        homing = self.return_rate
        points = sorted({point[0] for point in self.start_points})
        starts = {*points[:: 1 + len(points) // 8], points[-1], *([self.home[0]] if homing else [])}
        # Too wide a cloud only makes the step shorter than it need be.
        diffusion = max(1.0, *self.diffusion)
        return Landscape(
            force if callable(force) else tuple(force),
            self.drift,
            self.trap,
            tuple(starts),
            duration=duration,
            diffusion=diffusion + pairs * self.partition_noise**2,
            relaxation=pairs + homing + (1 / self.correlation_time if self.correlation_time else 0),
            # The trap is split from the force as well, and pulls towards the origin as resets do.
            homing=homing + self.trap,
        )
