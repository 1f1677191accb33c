"""log, exp, sine and cosine as polynomials: a library call would keep a loop from vectorising.

Each reduces its argument to a short interval and sums a Taylor series there. The errors are
below 5×10⁻¹⁴ (log, relative), 5×10⁻¹³ (exp, relative) and 2×10⁻¹³ (circle, absolute).
"""

import math

import numpy as np

from selfreset.runtime.jit import inlined
from selfreset.runtime.random.instructions import multiply_add

LARGEST_EXPONENT = 700.0


def _shortened(series: list[float], largest: float, terms: int) -> tuple[float, ...]:
    """A polynomial with fewer terms that is nearly the same from 0 to ``largest``.

    The highest term is cancelled again and again with a Chebyshev polynomial, which changes the
    sum least (Chebyshev economisation).
    """
    for n in range(len(series) - 1, terms - 1, -1):
        chebyshev = [
            math.comb(2 * n - j, j) * 2 * n / (2 * n - j) * math.prod([-largest / 4] * j)
            for j in range(n + 1)
        ]
        series = [own - series[0] * other for own, other in zip(series, chebyshev, strict=True)][1:]
    return tuple(series)


def _alternating(powers: range) -> list[float]:
    return [(-1) ** (power // 2) / math.factorial(power) for power in powers]


# Coefficients, from the highest power down. All but _EXPM1 are of the argument's square.
_ATANH = _shortened([2 / power for power in range(21, 0, -2)], 0.02944, 6)
_SINE = _shortened(_alternating(range(17, 0, -2)), 0.61686, 6)
_COSINE = _shortened(_alternating(range(16, -1, -2)), 0.61686, 7)
_EXPM1 = tuple(1 / math.factorial(power) for power in range(10, 0, -1))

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
def _estrin(x: float, coefficients: tuple[float, ...]) -> float:
    """As `horner` for an even number of terms, in a chain of operations half as long."""
    total = multiply_add(coefficients[0], x, coefficients[1])
    for index in range(2, len(coefficients), 2):
        two_terms = multiply_add(coefficients[index], x, coefficients[index + 1])
        total = multiply_add(total, x * x, two_terms)
    return total


@inlined
def log(x: float) -> float:
    """For positive normal x = 2ᵉ·m, with √½ ≤ m < √2: e·ln 2 + 2 atanh((m − 1)/(m + 1))."""
    bits = np.float64(x).view(np.uint64)
    biased = (bits + (_BITS_OF_ONE - _BITS_OF_ROOT_HALF)) >> _MANTISSA_BITS
    mantissa = np.uint64(bits - (biased << _MANTISSA_BITS) + _BITS_OF_ONE).view(np.float64)
    exponent = np.uint64(biased | _BITS_OF_ROUNDER).view(np.float64) - (_ROUNDER + 1023)
    ratio = (mantissa - 1) / (mantissa + 1)
    return multiply_add(exponent, _LN2, ratio * _estrin(ratio * ratio, _ATANH))


@inlined
def _split_exp(x: float) -> tuple[float, float]:
    """2ᵏ and exp(x − k·ln 2) − 1, with x held within ±`LARGEST_EXPONENT`."""
    x = x if x < LARGEST_EXPONENT else LARGEST_EXPONENT
    x = x if x > -LARGEST_EXPONENT else -LARGEST_EXPONENT
    rounded = multiply_add(x, 1 / _LN2, _ROUNDER)
    power = (np.float64(rounded).view(np.uint64) << _MANTISSA_BITS) + _BITS_OF_ONE
    rest = multiply_add(rounded - _ROUNDER, -_LN2, x)
    return np.uint64(power).view(np.float64), rest * _estrin(rest, _EXPM1)


@inlined
def exp(x: float) -> float:
    power, excess = _split_exp(x)
    return multiply_add(power, excess, power)


@inlined
def expm1(x: float) -> float:
    """exp(x) − 1, which keeps its digits near x = 0."""
    power, excess = _split_exp(x)
    return multiply_add(power, excess, power - 1)


@inlined
def circle(turn: float) -> tuple[float, float]:
    """Cosine and sine of 2π(turn − ½), for 0 ≤ turn ≤ 1: a quarter of the angle, doubled twice."""
    angle = multiply_add(turn, math.pi / 2, -math.pi / 4)
    cosine, sine = horner(angle * angle, _COSINE), angle * horner(angle * angle, _SINE)
    for _ in range(2):
        twice = sine + sine
        cosine, sine = multiply_add(-twice, sine, 1.0), twice * cosine
    return cosine, sine
