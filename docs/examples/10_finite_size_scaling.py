"""
Finite-size scaling of your own observable
==========================================

How far ahead of the cloud is its foremost particle? An observable is any NumPy function of the
positions. At α = 0, the share of particles ahead of χ is (2.958/2)·exp(−√r·χ), with r = ϱ/2. The
largest of N such values has the mean (ln(2.958·N/2) + γ)/√r, where γ is Euler's constant.
"""

import matplotlib.pyplot as plt
import numpy as np

import selfreset as sr
from selfreset.analysis.estimates import mean_and_error


def lead(positions):
    return positions.max() - positions.mean()


sizes, times = np.array([1000, 3000, 10_000, 30_000, 100_000]), np.linspace(8, 15, 8)
runs = [sr.simulate(n=n, rho=8, times=times, observe=[lead], replicas=32, seed=n) for n in sizes]
mean, error = np.transpose([mean_and_error(run["lead"].mean("time")) for run in runs])
exact = (np.log(sr.theory.stationary.tail_excess() * sizes / 2) + np.euler_gamma) / np.sqrt(4)

plt.errorbar(sizes, mean, error, fmt="o")
plt.plot(sizes, exact, "k")
plt.gca().set(xlabel="number of particles N", ylabel="lead of the foremost one", xscale="log")
plt.show()

assert (abs(mean - exact) < 4 * error).all()
