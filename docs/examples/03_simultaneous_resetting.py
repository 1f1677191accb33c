"""
Simultaneous resetting
======================

Particles that never meet become correlated if they share a clock, and all return to the origin
together. The covariance of two particles' squared positions is then 4/r², and otherwise 0.
"""

import matplotlib.pyplot as plt
import numpy as np

import selfreset as sr
from selfreset.analysis.estimates import mean_and_error


def pair_product(positions):
    """The mean of χᵢ²·χⱼ² over all pairs of different particles."""
    squares, n = positions**2, len(positions)
    return (squares.sum() ** 2 - (squares**2).sum()) / (n * (n - 1))


rates, curve = np.array([1, 1.5, 2, 3, 4]), np.linspace(1, 4, 50)
cloud = dict(n=50, times=[20], observe=[pair_product], replicas=20_000)

scores = []
for clock, strength in {"shared": 4, "own": 0}.items():
    runs = [sr.simulate(rate=r, clock=clock, seed=k, **cloud) for k, r in enumerate(rates)]
    product, error = np.transpose([mean_and_error(run["pair_product"][:, -1]) for run in runs])
    covariance = product - (2 / rates) ** 2  # each particle has the mean square 2/r
    scores.append((covariance - strength / rates**2) / error)
    plt.errorbar(rates, covariance, error, fmt="o", label=f"{clock} clock")
    plt.plot(curve, strength / curve**2, "k")
plt.gca().set(xlabel="reset rate r", ylabel="covariance of χᵢ² and χⱼ²")
plt.legend()
plt.show()

assert np.abs(scores).max() < 4
