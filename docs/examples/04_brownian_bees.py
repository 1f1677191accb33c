"""
Brownian bees
=============

At the total rate N, the particle farthest from the origin jumps onto a random one. Such a reset by
rank is a rule for the group of all particles. A large swarm has the density ½·cos χ, with sharp
edges at ±π/2.
"""

import matplotlib.pyplot as plt
import numpy as np

import selfreset as sr
from selfreset.analysis.estimates import mean_and_error


def swarm(positions, u):
    positions[np.argmax(np.abs(positions))] = positions[int(u[0] * len(positions))]


n, edges = 1000, np.linspace(-2, 2, 21)
run = sr.simulate(
    n=n,
    group="all",
    rule=swarm,
    rho=2 * n**2 / (n - 1),  # there are ϱ(N − 1)/N proposals in a unit of time, and K = ½
    times=np.linspace(3, 6, 16),
    histogram_edges=edges,
    replicas=16,
    seed=1,
)
density, error = mean_and_error(run["histogram"].mean("time") / (n * run["bin_width"]))
exact = np.diff(np.sin(edges.clip(-np.pi / 2, np.pi / 2))) / 2 / np.diff(edges)

plt.errorbar(run["bin"], density, error, fmt="o")
plt.plot(run["bin"], exact, "k")
plt.gca().set(xlabel="position χ", ylabel="probability density")
plt.show()

blur = 0.5 / np.sqrt(n)  # the edges of a finite swarm move by about 1/√N, and the slope there is ½
assert (abs(density - exact) < 4.5 * error + blur).all()
