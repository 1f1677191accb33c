"""
Fungi that fuse
===============

A line of colonies sooner or later loses one of its two genotypes by chance, and is then fixed. When
two colonies fuse, they average their genotypes, which is a reset to the midpoint. The lines are
what ``sr.predict`` expects of a large population.
"""

import matplotlib.pyplot as plt
import numpy as np

import selfreset as sr
from selfreset.analysis.estimates import mean_and_error

population = dict(colonies=5000, spore_size=20, generations=40, replicas=32)

scores = []
for seed, fusing in enumerate([0, 0.12, 0.25]):
    run = sr.evolve_fungi(anastomosis=fusing, seed=seed, **population)
    theory = sr.predict(run)["fixed"]
    fixed, error = mean_and_error(run["fixed"].sel(generation=range(5, 41, 5)))
    scores.append((fixed - theory) / error)
    plt.errorbar(fixed["generation"], fixed, error, fmt="o", label=f"{fusing:.0%} of spores fuse")
    plt.plot(theory["generation"], theory, "k")
plt.gca().set(xlabel="generation", ylabel="share of fixed colonies")
plt.legend()
plt.show()

assert np.abs(scores).max() < 4.5
