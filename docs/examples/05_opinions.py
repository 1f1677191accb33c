"""
Deffuant's opinions
===================

Two people meet halfway if their opinions differ by less than 1, and nobody's opinion diffuses. A
wide range of opinions splits into camps. Within a range of 1 everyone listens to everyone, and the
variance falls like exp(−ϱt/2).
"""

import matplotlib.pyplot as plt
import numpy as np

import selfreset as sr
from selfreset.analysis.estimates import mean_and_error

people = dict(n=400, rho=2, kernel="cutoff", diffusion=0, seed=1)
wide, narrow = np.linspace(0, 6, 400), np.linspace(0, 0.99, 400)
camps = sr.simulate(start=wide, times=np.linspace(0, 25, 101), snapshots=True, **people)
consensus = sr.simulate(start=narrow, times=np.linspace(0.5, 4, 8), replicas=100, **people)

variance, error = mean_and_error(consensus["variance"])
exact = narrow.var(ddof=1) * np.exp(-consensus["time"])

figure, (left, right) = plt.subplots(1, 2, figsize=(8, 3.2), layout="constrained")
left.plot(camps["time"], camps["snapshot"][0, :, ::4], "C0", linewidth=0.5, alpha=0.6)
left.set(xlabel="time", ylabel="opinion", title="a range of 6")
right.errorbar(consensus["time"], variance, error, fmt="o")
right.plot(consensus["time"], exact, "k")
right.set(xlabel="time", ylabel="variance of opinions", yscale="log", title="a range of 1")
plt.show()

assert (abs(variance - exact) < 4 * error).all()
