"""The paper's numbers under each way of counting pairs.

Another way multiplies all pair rates by a factor f, which is the same as replacing ϱ by fϱ.
"""

from collections.abc import Callable
from typing import NamedTuple

from selfreset.theory import paper, stationary, transition

WAYS = {0.5: "each pair once", 1.0: "each ordered pair", 2.0: "twice that"}


class Number(NamedTuple):
    meaning: str
    papers: float
    exact: Callable[[float], float]  # for a factor f
    needed: float  # the f that gives the paper's value


def thresholds() -> dict[str, Number]:
    def root(meaning: str, density: float) -> Number:
        papers = paper.critical_density()
        return Number(meaning, papers**0.5, lambda f: (density / f) ** 0.5, density / papers)

    return {
        "critical": root("√ϱ at which the order parameter vanishes", transition.critical_density()),
        "finite": root("√ϱ of finite variance", transition.finite_variance_density()),
    }


def tails(rho: float) -> dict[str, Number]:
    """The tails' coefficients at the density ``rho``, which must be above 0.

    >>> [round(number.needed, 2) for number in tails(21).values()]
    [1.27, 2.0, 1.0]
    """
    papers = paper.tail_coefficient(rho)
    return {
        "exponent": Number(
            "tail exponent at α = 2",
            papers,
            lambda f: transition.tail_exponent(f * rho),
            transition.density_for_exponent(papers) / rho,
        ),
        "rate": Number(
            "tail rate at α = 0",
            papers,
            lambda f: stationary.tail_rate(f * rho),
            (papers / stationary.tail_rate(rho)) ** 2,
        ),
        "stretched": Number(
            "tail coefficient for 0 < α < 2", papers, lambda f: (f * rho) ** 0.5, papers**2 / rho
        ),
    }
