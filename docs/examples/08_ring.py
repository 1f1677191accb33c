"""
A cloud on a ring
=================

On a ring, sparse particles spread out evenly, and dense ones stay together. The coherence is 0 in
the first case, and 1 if all are at one point. For many particles on a ring of length 2π, it sets in
at ϱ = 2/(4/π − 1) = 7.32.
"""

import matplotlib.pyplot as plt
import numpy as np

import selfreset as sr
from selfreset.analysis.estimates import mean_and_error

n, densities, curve = 20_000, np.array([3, 5, 9, 11, 14, 20]), np.linspace(3, 20, 52)
ring = dict(n=n, space="ring", length=2 * np.pi, times=[40], replicas=16)
runs = [sr.simulate(rho=rho, seed=k, **ring) for k, rho in enumerate(densities)]
coherence, error = np.transpose([mean_and_error(run["coherence"][:, -1]) for run in runs])


def theory(values):
    return [sr.theory.ring_mean_field.stationary_coherence(rho, 0, 2 * np.pi) for rho in values]


plt.errorbar(densities, coherence, error, fmt="o")
plt.plot(curve, theory(curve), "k")
plt.gca().set(xlabel="density ϱ", ylabel="coherence")
plt.show()

by_chance = 2 / np.sqrt(n)  # so many particles are about this coherent even on a uniform ring
assert (abs(coherence - theory(densities)) < 4.5 * error + by_chance).all()
