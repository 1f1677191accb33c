"""log, exp, sine and cosine as polynomials: a library call would keep a loop from vectorising.

Each reduces its argument to a short interval and sums a Taylor series there. The errors are
below 5×10⁻¹⁴ (log, relative), 5×10⁻¹³ (exp, relative) and 2×10⁻¹³ (circle, absolute).
"""

import math

import numpy as np

from selfreset.models.jit import inlined
from selfreset.models.random.instructions import multiply_add

LARGEST_EXPONENT = 700.0

# Coefficients, from the highest power down.
_ATANH = tuple(2 / power for power in range(15, 0, -2))
_EXP = tuple(1 / math.factorial(power) for power in range(10, -1, -1))
_SINE = tuple((-1) ** (power // 2) / math.factorial(power) for power in range(13, 0, -2))
_COSINE = tuple((-1) ** (power // 2) / math.factorial(power) for power in range(14, -1, -2))

_LN2 = math.log(2)
_MANTISSA_BITS = np.uint64(52)
_BITS_OF_ONE = np.float64(1).view(np.uint64)
_BITS_OF_ROOT_HALF = np.float64(math.sqrt(0.5)).view(np.uint64)
# Adding this rounds a number to an integer, and leaves that in the lowest bits.
_ROUNDER = np.float64(1.5 * 2**52)
_BITS_OF_ROUNDER = _ROUNDER.view(np.uint64)


@inlined
def horner(x: float, coefficients: tuple[float, ...]) -> float:
    total = coefficients[0]
    for index in range(1, len(coefficients)):
        total = multiply_add(total, x, coefficients[index])
    return total


@inlined
def log(x: float) -> float:
    """For positive normal x = 2ᵉ·m, with √½ ≤ m < √2: e·ln 2 + 2 atanh((m − 1)/(m + 1))."""
    bits = np.float64(x).view(np.uint64)
    biased = (bits + (_BITS_OF_ONE - _BITS_OF_ROOT_HALF)) >> _MANTISSA_BITS
    mantissa = np.uint64(bits - (biased << _MANTISSA_BITS) + _BITS_OF_ONE).view(np.float64)
    exponent = np.uint64(biased | _BITS_OF_ROUNDER).view(np.float64) - (_ROUNDER + 1023)
    ratio = (mantissa - 1) / (mantissa + 1)
    return multiply_add(exponent, _LN2, ratio * horner(ratio * ratio, _ATANH))


@inlined
def exp(x: float) -> float:
    """2ᵏ·exp(x − k·ln 2), with x held within ±`LARGEST_EXPONENT`."""
    x = x if x < LARGEST_EXPONENT else LARGEST_EXPONENT
    x = x if x > -LARGEST_EXPONENT else -LARGEST_EXPONENT
    rounded = multiply_add(x, 1 / _LN2, _ROUNDER)
    power = (np.float64(rounded).view(np.uint64) << _MANTISSA_BITS) + _BITS_OF_ONE
    rest = multiply_add(rounded - _ROUNDER, -_LN2, x)
    return np.uint64(power).view(np.float64) * horner(rest, _EXP)


@inlined
def circle(turn: float) -> tuple[float, float]:
    """Cosine and sine of 2π(turn − ½), for 0 ≤ turn ≤ 1: a quarter of the angle, doubled twice."""
    angle = multiply_add(turn, math.pi / 2, -math.pi / 4)
    cosine, sine = horner(angle * angle, _COSINE), angle * horner(angle * angle, _SINE)
    for _ in range(2):
        twice = sine + sine
        cosine, sine = multiply_add(-twice, sine, 1.0), twice * cosine
    return cosine, sine
