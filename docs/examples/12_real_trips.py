"""
Real trips
==========

A fleet of 100 vehicles serves requests that are drawn from an operator's trips. With returns to a
depot, queueing theory gives the share served in the long run exactly. Resets in pairs have no such
theory. Random requests flatter them, though: with ``order="recorded"`` they gain far less. The
trips are those of Metro Bike Share (City of Los Angeles, CC0 1.0) if their file is there, and
generated ones otherwise.
"""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import selfreset as sr
from selfreset.analysis.estimates import mean_and_error

name = "resources/trips/los-angeles.csv.zip"
files = [folder / name for folder in [Path.cwd(), *Path.cwd().parents] if (folder / name).exists()]
trips = sr.load_trips(files[0]) if files else None
chances = np.array([0.003, 0.01, 0.03, 0.1, 0.3])
fleet = dict(trips=trips, vehicles=100, requests=6_000_000, replicas=16)

for scheme, label in {"cooperative": "in pairs", "extrinsic": "to the depot"}.items():
    runs = [
        sr.serve_trips(scheme=scheme, reset_probability=p, seed=k, **fleet)
        for k, p in enumerate(chances)
    ]
    served, error = np.transpose([mean_and_error(run["late_served"]) for run in runs])
    plt.errorbar(chances, served, error, fmt="o", label=label)
exact = [sr.predict(run, "late_served")["late_served"] for run in runs]
plt.plot(chances, exact, "k")
plt.gca().set(xlabel="chance of a reset after a ride", ylabel="share of requests served")
plt.gca().set(xscale="log", title="Los Angeles" if files else "generated trips")
plt.legend()
plt.show()

assert (abs(served - exact) < 4.5 * error).all()
