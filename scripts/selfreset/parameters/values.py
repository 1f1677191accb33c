"""Kinds of value, and how each may be spelled: ``2e5``, ``200_000``, ``"21"``, ``25%``."""

import math
import re
from collections.abc import Mapping
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise
from numbers import Integral
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field

_NUMBER = re.compile(r"[+-]?(\d+(_\d+)*\.?(\d+(_\d+)*)?|\.\d+)([eE][+-]?\d{1,3})?", re.ASCII)
_RANGE_KEYS = {"from", "to", "count", "spacing"}
MAX_GRID_POINTS = 1_000_000


def _exact(value: Any) -> Decimal:
    """The number that ``value`` spells, with no rounding."""
    if hasattr(value, "item") and getattr(value, "ndim", None) == 0:
        value = value.item()
    if isinstance(value, bool):
        raise ValueError("must be a number")
    if isinstance(value, Integral):
        return Decimal(int(value))
    if isinstance(value, float):
        if not math.isfinite(value):
            raise ValueError("must be a finite number")
        return Decimal(repr(value))
    if not isinstance(value, str):
        raise ValueError("must be a number")
    text = value.strip().replace("\N{MINUS SIGN}", "-")
    if "," in text:
        raise ValueError("must be a number with a decimal point and no comma; a list is [1, 2]")
    if not _NUMBER.fullmatch(text):
        raise ValueError("must be a finite number")
    return Decimal(text)


def read_real(value: Any) -> float:
    number = value if type(value) is float else float(_exact(value))  # ranges hold many floats
    if not math.isfinite(number):
        raise ValueError("must be a finite number")
    return number + 0.0  # -0.0 and 0.0 must name one job


def read_whole(value: Any) -> int:
    number = _exact(value)
    if number != number.to_integral_value():
        raise ValueError("must be a whole number")
    if abs(number) >= 2**63:
        raise ValueError("must be below 2^63")
    return int(number)


def read_probability(value: Any) -> float:
    if isinstance(value, str) and value.strip().endswith("%"):
        number = float(_exact(value.strip()[:-1]) / 100) + 0.0
    else:
        number = read_real(value)
    if not 0 <= number <= 1:
        raise ValueError("must be a probability from 0 to 1, such as 0.25 or 25%")
    return number


def read_list(value: Any) -> list[Any]:
    """A list, one value, or a range ``{from, to, count, spacing: linear or log}``."""
    if isinstance(value, Mapping):
        return _expand_range(value)
    if hasattr(value, "to_numpy"):
        value = value.to_numpy()
    if hasattr(value, "tolist"):
        value = value.tolist()
    values = list(value) if isinstance(value, list | tuple | range) else [value]
    if not values or value is None:
        raise ValueError("must hold at least one value")
    return values


def _expand_range(spec: Mapping[str, Any]) -> list[float]:
    if not _RANGE_KEYS - {"spacing"} <= set(spec) <= _RANGE_KEYS:
        raise ValueError("must be a list, or a range with the keys from, to, count and spacing")
    first, last, count = read_real(spec["from"]), read_real(spec["to"]), read_whole(spec["count"])
    if not 2 <= count <= MAX_GRID_POINTS:
        raise ValueError(f"must have a count from 2 to {MAX_GRID_POINTS}")
    return list(_points(first, last, count, str(spec.get("spacing", "linear"))))


@lru_cache(maxsize=8)  # every job of a study expands the same ranges
def _points(first: float, last: float, count: int, spacing: str) -> list[float]:
    shares = [step / (count - 1) for step in range(count)]
    if spacing == "linear":
        points = [first + (last - first) * share for share in shares]
    elif spacing != "log":
        raise ValueError("must have the spacing linear or log")
    elif min(first, last) <= 0:
        raise ValueError("must have positive ends for log spacing")
    else:
        points = [first * (last / first) ** share for share in shares]
    # Rounding makes 0.30000000000000004 the 0.3 that was meant, on every platform.
    return [float(f"{point:.12g}") for point in points]


def _increasing(values: list[float]) -> list[float]:
    ordered = sorted(values)
    for low, high in pairwise(ordered):
        if low == high:
            raise ValueError(f"must not hold {low:g} twice")
    return ordered


Real = Annotated[float, BeforeValidator(read_real)]
Positive = Annotated[float, Field(gt=0), BeforeValidator(read_real)]
NonNegative = Annotated[float, Field(ge=0), BeforeValidator(read_real)]
Whole = Annotated[int, Field(ge=0), BeforeValidator(read_whole)]
Count = Annotated[int, Field(ge=1), BeforeValidator(read_whole)]
Probability = Annotated[float, Field(ge=0, le=1), BeforeValidator(read_probability)]
Grid = Annotated[list[Real], BeforeValidator(read_list), AfterValidator(_increasing)]
NonNegativeGrid = Annotated[
    list[NonNegative], BeforeValidator(read_list), AfterValidator(_increasing)
]
