"""
Lévy flights in pairs
=====================

The midpoint of two Lévy flights with the index μ spreads less than one flight only if μ > 1. So
resets in pairs hold such a cloud together, change nothing at μ = 1, and below that make it spread
faster. The variance is infinite, so we follow φ(k), the mean of cos kχ, which falls as the cloud
widens.
In a large cloud, dφ/dt = −k^μ·φ + (ϱ/2)(φ(k/2)² − φ).
"""

import matplotlib.pyplot as plt
import numpy as np
from scipy.integrate import odeint

import selfreset as sr
from selfreset.analysis.estimates import mean_and_error

times, waves = np.linspace(0, 4, 17), 0.3 / 2 ** np.arange(40)


def phi(positions):
    return np.cos(0.3 * positions).mean()


def change(values, time, mu):
    return -(waves**mu) * values + 2 * (np.append(values[1:], 1) ** 2 - values)


cloud = dict(motion="levy", n=2000, rho=4, times=times[1:], observe=[phi], replicas=32, seed=1)
study = sr.sweep(sr.simulate, {"levy_index": [0.7, 1, 1.5]}, **cloud)

scores = []
for mu in study["levy_index"].values:
    mean, error = mean_and_error(study["phi"].sel(levy_index=mu))
    theory = odeint(change, np.ones(len(waves)), times, (mu,))[:, 0]
    scores.append((mean - theory[1:]) / error)
    points = plt.errorbar(times[1:], mean, error, fmt="o", label=f"μ = {mu:g}")
    plt.plot(times, theory, "k")
    plt.plot(times, np.exp(-(0.3**mu) * times), ":", color=points[0].get_color())
plt.gca().set(xlabel="time", ylabel="mean of cos 0.3χ")
plt.legend(title="dotted: without resets")
plt.show()

assert np.abs(scores).max() < 4.5
