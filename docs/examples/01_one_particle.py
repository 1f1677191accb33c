"""
One particle under resetting
============================

A diffusing particle returns to the origin at the rate r. It settles into the density
(√r/2)·exp(−√r·∣χ∣), which has a cusp at the origin.
"""

import matplotlib.pyplot as plt
import numpy as np

import selfreset as sr
from selfreset.analysis.estimates import mean_and_error

edges = np.linspace(-5, 5, 26)
run = sr.simulate(n=1, rate=1, times=[15], histogram_edges=edges, replicas=100_000, seed=1)
density, error = mean_and_error(run["histogram"].isel(time=-1) / run["bin_width"])

r = 1
share_below = 0.5 + 0.5 * np.sign(edges) * (1 - np.exp(-np.sqrt(r) * abs(edges)))
exact = np.diff(share_below) / np.diff(edges)  # averaged over each bin

plt.errorbar(run["bin"], density, error, fmt="o")
plt.plot(run["bin"], exact, "k")
plt.gca().set(xlabel="position χ", ylabel="probability density", yscale="log")
plt.show()

assert (abs(density - exact) < 4 * error).all()
