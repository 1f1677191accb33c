"""
A far tail
==========

The paper's 2×10⁵ particles show their tail down to a share of about 10⁻⁵ at any one time. Weighted
tracers follow it twenty orders of magnitude further. At α = 0 it is known exactly, and far out it
is 2.958·exp(−√(ϱ/2)·χ).
"""

import matplotlib.pyplot as plt
import numpy as np

import selfreset as sr
from selfreset.analysis.estimates import mean_and_error

distances = np.linspace(2, 18, 9)
tail = sr.far_tail(rho=21, alpha=0, distances=distances, replicas=16, seed=1)
share, error = mean_and_error(tail["share"])
exact = sr.theory.stationary.cooperative_share(distances, 21)

figure, (left, right) = plt.subplots(1, 2, figsize=(8, 3.2), layout="constrained")
left.errorbar(distances, share, error, fmt="o")
left.plot(distances, exact, "k")
left.set(xlabel="distance χ", ylabel="share of particles beyond χ", yscale="log")
right.errorbar(distances, share / exact, error / exact, fmt="o")
right.axhline(1, color="k")
right.set(xlabel="distance χ", ylabel="sampled over exact")
plt.show()

assert (abs(share - exact) < 4.5 * error).all()
