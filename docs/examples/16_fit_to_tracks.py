"""
Fitting ϱ and α to tracks
=========================

Films of clouds that spread from a point tell how often pairs reset, and how that falls off with
their distance. We measure the variance and the kurtosis in each frame, and let SciPy vary ϱ and α
until ``sr.predict`` matches them. The frames of one film are correlated, so the gaps are weighted
by their covariance over the films. The theory is that of a large cloud, and the kurtosis of a small
one falls short of it.
"""

import matplotlib.pyplot as plt
import numpy as np
from scipy import optimize, stats

import selfreset as sr

n, times, films = 10_000, [0.1, 0.3, 1], 60
run = sr.simulate(n=n, rho=20, alpha=1, times=times, snapshots=True, replicas=films, seed=1)
tracks = run["snapshot"].values  # by film, frame and particle; put your own here

moments = np.hstack([tracks.var(axis=2), stats.kurtosis(tracks, axis=2)])
measured, covariance = moments.mean(axis=0), np.cov(moments.T) / films


def theory(times, rho, alpha):
    names = ["variance", "kurtosis"]
    found = sr.predict(model="particles", n=n, rho=rho, alpha=alpha, times=times, names=names)
    return np.hstack([found[name] for name in names])


best, spread = optimize.curve_fit(
    theory, times, measured, p0=(10, 0.5), sigma=covariance, absolute_sigma=True, xtol=1e-3
)
errors = np.sqrt(np.diag(spread))

curve = np.linspace(0.02, 1.1, 40)
data = measured.reshape(2, -1), np.sqrt(np.diag(covariance)).reshape(2, -1)
for name, mean, error, fit in zip(
    ["variance", "excess kurtosis"], *data, theory(curve, *best).reshape(2, -1), strict=True
):
    plt.errorbar(times, mean, error, fmt="o", label=name)
    plt.plot(curve, fit, "k")
plt.title(f"ϱ = {best[0]:.2f} ± {errors[0]:.2f}, α = {best[1]:.3f} ± {errors[1]:.3f}")
plt.xlabel("time")
plt.legend()
plt.show()

assert (abs(best - [20, 1]) < 4 * errors).all()
