"""From tiny simulations to pictures, tables and verdicts, however a user cuts the studies down."""

from itertools import product

import pytest

import selfreset as sr
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.storage.sweeps import stack_jobs

SWEEPS = {
    "histograms": {"scheme": ["cooperative", "extrinsic", "free"]},
    "tails": {"alpha": [3, 1]},
    "tail_scaling": {"alpha": [0], "rho": [21, 0, 84]},
    "low_density": {"alpha": [1, 3], "rho": [0.5]},
    "vapour": {},
    "dimension_tails": {"dim": [3, 1]},
    "transition": {"rho": [0, 2, 21]},
    "localization": {"alpha": [1, 3], "rho": [8]},
    "delocalization": {"alpha": [3, 1], "rho": [8]},
    "short_range": {"rho": [8]},
    "phase_diagram": {"alpha": [1, 3], "rho": [0, 8]},
    "dimensions": {"dim": [1, 3], "rho": [1, 2]},
    "ensemble_size": {"n": [2, 20], "rho": [1, 2]},
    "run_length": {"rho": [1, 2]},
}
FIXED = {
    "n": 200,
    "rho": 21,
    "histogram_edges": {"from": -3, "to": 3, "count": 13},
    "tail_edges": {"from": 0, "to": 5, "count": 51},
    "keep_positions": False,
}


def far_tails(values, replicas):
    keywords = {"rho": 30, "distances": [0, 1, 2][:values], "tracers": 16, "seed": 1}
    jobs = [
        ({"alpha": alpha, "rho": 30}, sr.far_tail(alpha=alpha, replicas=replicas, **keywords))
        for alpha in [1, 0][:values]
    ]
    return stack_jobs(jobs, ParticleParameters.sweep_labels(["alpha", "rho"]))


def study(name, values, **options):
    if name == "far_tails":
        return far_tails(values, options["replicas"])
    name = {"pair_counting": "tails", "slow_growth": "transition"}.get(name, name)
    sweep = {key: each[:values] for key, each in SWEEPS[name].items()}
    kernel = {"histograms": {}, "short_range": {"kernel": "exponential"}}.get(name, {"alpha": 2})
    points = [dict(zip(sweep, each, strict=True)) for each in product(*sweep.values())]
    jobs = [(at, sr.simulate(**FIXED | kernel | options | at, seed=1)) for at in points]
    return stack_jobs(jobs, ParticleParameters.sweep_labels(sweep))


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("name", ["fig2", "ext1", "ext2"])
@pytest.mark.parametrize(
    ("values", "options"),
    [(3, {"replicas": 2, "times": list(range(17))}), (1, {"replicas": 1, "times": [1]})],
    ids=["small", "least"],
)
def test_small_studies_are_drawn_and_never_count_against_the_paper(name, values, options, present):
    axes, claims = present(name, lambda key: study(key, values, **options))
    assert all(ax.get_xlabel() and ax.get_ylabel() for ax in axes)
    assert {claim.verdict for claim in claims} == {"inconclusive"}
    assert not [claim.id for claim in claims if "nan" in claim.note + claim.revision]
