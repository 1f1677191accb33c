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

rates, curve = np.array([0.5, 1, 1.5, 2.25, 3.5, 5]), np.linspace(0.5, 5, 50)
theories = {  # these take the paper's density, which is twice the rate
    "exponential": sr.theory.search.mean_time,
    "periodic": sr.theory.search.periodic_mean_time,
}

scores = []
for waiting, theory in theories.items():
    runs = sr.sweep(
        sr.first_passage, {"rate": rates}, waiting=waiting, target=1, runs=20_000, seed=1
    )
    time, error = mean_and_error(runs["passage_time"], "run")
    scores.append((time - theory(2 * rates, 1)) / error)
    plt.errorbar(rates, time, error, fmt="o", label=f"{waiting} waits")
    plt.plot(curve, theory(2 * curve, 1), "k")
plt.gca().set(xlabel="returns per unit time", ylabel="mean search time")
plt.legend()
plt.show()

assert np.abs(scores).max() < 4
