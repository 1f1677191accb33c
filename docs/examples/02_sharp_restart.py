"""
Sharp restart
=============

A searcher that returns to its start at regular intervals finds a target sooner than one that
returns at random times. With the wait τ between returns, and the time T of a search without any,
the mean search time is E[min(T, τ)]/P(T < τ).
"""

import matplotlib.pyplot as plt
import numpy as np

import selfreset as sr
from selfreset.analysis.estimates import mean_and_error

densities, curve = np.array([1, 2, 3, 4.5, 7, 10]), np.linspace(1, 10, 50)
theories = {
    "exponential": sr.theory.search.mean_time,
    "periodic": sr.theory.search.periodic_mean_time,
}
search = dict(n=1, scheme="extrinsic", target=1, time_cap=1000, runs=20_000)

scores = []
for waiting, theory in theories.items():
    runs = [
        sr.first_passage(rho=rho, waiting=waiting, seed=k, **search)
        for k, rho in enumerate(densities)
    ]
    time, error = np.transpose([mean_and_error(run["passage_time"], "run") for run in runs])
    scores.append((time - theory(densities, 1)) / error)
    plt.errorbar(densities / 2, time, error, fmt="o", label=f"{waiting} waits")
    plt.plot(curve / 2, theory(curve, 1), "k")
plt.gca().set(xlabel="returns per unit time", ylabel="mean search time")
plt.legend()
plt.show()

assert np.abs(scores).max() < 4
