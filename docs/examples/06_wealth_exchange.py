"""
Wealth exchange
===============

Two people pool their money, and split it at a random point. Everyone starts with 1, and yet the
money ends up distributed like the energy in a gas: the share of N people who own more than w is
(1 − w/N)^(N − 1), or nearly exp(−w).
"""

import matplotlib.pyplot as plt
import numpy as np

import selfreset as sr
from selfreset.analysis.estimates import mean_and_error


def exchange(x, y, u):
    return u * (x + y), (1 - u) * (x + y)


amounts = np.linspace(0.5, 7, 14)


def richer(positions):
    return (positions[:, None] > amounts).mean(axis=0)


n = 2000
economy = dict(n=n, rho=2, diffusion=0, start=1, times=[60], replicas=100, seed=1)
run = sr.simulate(rule=exchange, observe=[richer], **economy)
share, error = mean_and_error(run["richer"].isel(time=-1))
exact = (1 - amounts / n) ** (n - 1)

plt.errorbar(amounts, share, error, fmt="o")
plt.plot(amounts, exact, "k")
plt.gca().set(xlabel="money w", ylabel="share of people with more than w", yscale="log")
plt.show()

assert (abs(share - exact) < 4 * error).all()
