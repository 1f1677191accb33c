"""The keyword ``observe``, and the observables that can be asked for by name.

They are written as a user would write them. Each gets its own copy of the positions, by particle
and, off the line, by axis.
"""

from typing import TYPE_CHECKING, Annotated, Any

from pydantic import BeforeValidator, WithJsonSchema

from selfreset.parameters.functions import BY_NAME, Role, UserFunction

if TYPE_CHECKING:
    import numpy as np


def minimum(positions: "np.ndarray") -> Any:
    return _first_coordinate(positions).min()


def maximum(positions: "np.ndarray") -> Any:
    return _first_coordinate(positions).max()


def first_gap(positions: "np.ndarray") -> Any:
    """Between the particle that is furthest along the first axis, and the next."""
    if len(line := _first_coordinate(positions)) < 2:
        return float("nan")
    line.partition(-2)
    return line[-1] - line[-2]


def radius(positions: "np.ndarray", *, quantile: float = 0.5) -> Any:
    """Of the smallest ball about the cloud's mean that holds this share of the particles."""
    import numpy as np  # here, since planning a run needs no NumPy

    offsets = (positions - positions.mean(axis=0)).reshape(len(positions), -1)
    return np.quantile(np.sqrt((offsets**2).sum(axis=1)), quantile, method="inverted_cdf")


def quantiles(positions: "np.ndarray") -> Any:
    """The places along the first axis below which 5, 25, 50, 75 and 95 % of the particles lie."""
    import numpy as np

    return np.quantile(_first_coordinate(positions), [0.05, 0.25, 0.5, 0.75, 0.95])


def _first_coordinate(positions: "np.ndarray") -> "np.ndarray":
    return positions if positions.ndim == 1 else positions[:, 0]


SHIPPED = {each.__name__: each for each in (minimum, maximum, first_gap, radius, quantiles)}
for _function in SHIPPED.values():
    vars(_function)["units"] = "δ₀"

Observables = Annotated[
    list[Annotated[UserFunction, WithJsonSchema({"type": "string"})]] | None,
    BeforeValidator(lambda functions: functions or None),
    BY_NAME,
    Role(("positions",), observes=True, shipped=SHIPPED),
]
