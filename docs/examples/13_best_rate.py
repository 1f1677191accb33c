"""
The best rate of return
=======================

A diffusing searcher needs an infinite mean time to reach a point at the distance 1. If it returns
to its start at the rate r, it needs (exp(√r) − 1)/r. Rare returns let it stray and frequent ones
hold it back, so one rate is best: r = 2.54.
"""

import matplotlib.pyplot as plt
import numpy as np

import selfreset as sr
from selfreset.analysis.estimates import mean_and_error

study = sr.sweep(
    sr.first_passage, {"rate": np.geomspace(0.2, 25, 15)}, target=1, runs=10_000, seed=1
)
time, error = mean_and_error(study["passage_time"], "run")
theory = sr.predict(study)["passage_time"]

plt.errorbar(study["rate"], time, error, fmt="o", label="simulation")
plt.plot(study["rate"], theory, "k", label="exact")
plt.gca().set(xscale="log", xlabel="rate of return", ylabel="mean search time")
plt.legend()
plt.show()

assert np.abs((time - np.expm1(np.sqrt(study["rate"])) / study["rate"]) / error).max() < 4
