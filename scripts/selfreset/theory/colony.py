"""The exact laws of one colony's growth and sporulation, as matrices."""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import betaln, gammaln, xlog1py, xlogy

Array = NDArray[np.float64]

_BLOCK = 128


@cache
def offspring_law(founders: int, growth: str, rounds: int) -> Array:
    """By (marked founders, marked among as many nuclei drawn from the grown colony).

    >>> offspring_law(2, "doubling", 1)[1].round(3).tolist()
    [0.167, 0.667, 0.167]
    """
    nuclei, marked = founders << rounds, np.arange(founders + 1)
    sampling = sampling_law(nuclei, founders)
    if growth == "doubling":
        return sampling[marked << rounds]
    if growth == "urn":
        return _urn(founders, nuclei - founders) @ sampling
    grown = np.eye(founders + 1)
    for _ in range(rounds):
        grown = _resample(grown)
    return grown @ sampling


def _resample(before: Array) -> Array:
    """Each row, a distribution of k marked among n, after k → k + Binomial(n, k/n)."""
    nuclei = before.shape[1] - 1
    after = np.zeros((len(before), 2 * nuclei + 1))
    reach = int(np.sqrt(20 * nuclei))  # by Hoeffding's bound, less than 10⁻¹⁷ lies beyond
    for low in range(0, nuclei + 1, _BLOCK):
        marked = np.arange(low, min(low + _BLOCK, nuclei + 1))
        added = np.arange(max(0, low - reach), min(nuclei, marked[-1] + reach) + 1)
        share = marked[:, None] / nuclei
        logs = _log_choose(nuclei, added) + xlogy(added, share) + xlog1py(nuclei - added, -share)
        step = np.zeros((marked.size, marked.size + added.size - 1))
        np.put_along_axis(step, marked[:, None] - low + added - added[0], np.exp(logs), axis=1)
        after[:, low + added[0] : marked[-1] + added[-1] + 1] += before[:, marked] @ step
    return after


def _urn(founders: int, additions: int) -> Array:
    """The beta-binomial law of a Pólya urn, by (marked founders, marked nuclei at the end)."""
    grown = np.zeros((founders + 1, founders + additions + 1))
    grown[0, 0] = grown[-1, -1] = 1
    added = np.arange(additions + 1)
    for marked in range(1, founders):
        others = founders - marked
        logs = betaln(marked + added, others + additions - added) - betaln(marked, others)
        grown[marked, marked + added] = np.exp(_log_choose(additions, added) + logs)
    return grown


def sampling_law(nuclei: int, size: int) -> Array:
    """The hypergeometric law, by (marked nuclei, marked among ``size`` drawn)."""
    marked, drawn = np.arange(nuclei + 1)[:, None], np.arange(size + 1)
    logs = _log_choose(marked, drawn) + _log_choose(nuclei - marked, size - drawn)
    return np.exp(logs - _log_choose(nuclei, size))


def _log_choose(total: ArrayLike, chosen: ArrayLike) -> Array:
    """−∞ where more are chosen than exist. scipy.stats takes a hundred times as long."""
    left = np.subtract(total, chosen)
    return gammaln(np.add(total, 1)) - gammaln(np.add(chosen, 1)) - gammaln(left + 1)
