"""
Would restarting help?
======================

A list of completion times holds the mean time under any restart. Here the times are those of
2,000 free searches for a point at the distance 1, each given up at t = 20. ``sr.restart`` knows
nothing of diffusion, and yet finds the curve (exp(√r) − 1)/r. It leaves out the low rates, where
the runs that were given up would matter, and the high ones, where too few finish in time.
"""

import matplotlib.pyplot as plt
import numpy as np

import selfreset as sr

times = 1 / (2 * np.random.default_rng(1).normal(size=2000) ** 2)  # put your own here
advice = sr.restart(times, cap=20, rates=np.geomspace(0.03, 100, 60))
print(advice.attrs["answer"])

rate, time, error = advice["rate"], advice["poisson"], advice["poisson_error"]
exact = np.expm1(np.sqrt(rate)) / rate
plt.fill_between(rate, time - 2 * error, time + 2 * error, alpha=0.4, label="from the times")
plt.plot(rate, exact, "k", label="exact")
plt.axvline(advice["best_rate"], color="C1", label="best rate, from the times")
plt.gca().set(xscale="log", ylim=(0, 8), xlabel="rate of restart", ylabel="mean time to finish")
plt.legend()
plt.show()

assert advice.attrs["helps"] == "yes"
assert np.abs((time - exact) / error).max() < 4
