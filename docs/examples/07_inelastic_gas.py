"""
The inelastic gas
=================

Read the positions as velocities. Diffusion then heats a gas, and a reset is a collision with the
coefficient of restitution e. The paper's midpoint is e = 0. If all pairs collide equally often,
the temperature settles at 8/(ϱ(1 − e²)).
"""

import matplotlib.pyplot as plt
import numpy as np

import selfreset as sr
from selfreset.analysis.estimates import mean_and_error


def collide(v, w, u, *, restitution):
    kick = (1 + restitution) / 2 * (w - v)
    return v + kick, w - kick


values, curve = np.array([0, 0.3, 0.5, 0.7, 0.8, 0.9]), np.linspace(0, 0.9, 50)
gas = dict(n=2000, rho=8, rule=collide, times=[30], replicas=32)
runs = [sr.simulate(restitution=e, seed=k, **gas) for k, e in enumerate(values)]
temperature, error = np.transpose([mean_and_error(run["variance"][:, -1]) for run in runs])

plt.errorbar(values, temperature, error, fmt="o")
plt.plot(curve, 1 / (1 - curve**2), "k")
plt.gca().set(xlabel="coefficient of restitution e", ylabel="temperature")
plt.show()

assert (abs(temperature - 1 / (1 - values**2)) < 4 * error).all()
