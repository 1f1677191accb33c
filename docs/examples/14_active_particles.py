"""
Active particles
================

An active particle swims at the speed v while its heading diffuses with the constant Dᵣ. It first
flies straight and then diffuses, until returns at the rate r stop the spreading. In the plane, the
variance levels off at 2v²/(r(r + Dᵣ)).
"""

import matplotlib.pyplot as plt
import numpy as np

import selfreset as sr
from selfreset.analysis.estimates import mean_and_error

swimmers = dict(motion="active", speed=1, rotational_diffusion=1, dim=2)
times = np.geomspace(0.1, 30, 15)
study = sr.sweep(
    sr.simulate, {"rate": [0.2, 1, 5]}, n=200, times=times, replicas=20, seed=1, **swimmers
)
variance, error = mean_and_error(study["variance"], "replica")
theory = sr.predict(study)["variance"]

for rate in study["rate"].values:
    plt.errorbar(
        times, variance.sel(rate=rate), error.sel(rate=rate), fmt="o", label=f"r = {rate:g}"
    )
    plt.loglog(times, theory.sel(rate=rate), "k")
plt.gca().set(xlabel="time", ylabel="variance")
plt.legend()
plt.show()

level = 2 / (study["rate"] * (study["rate"] + 1))
assert np.abs((variance - level) / error).isel(time=-1).max() < 4
