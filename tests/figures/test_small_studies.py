"""Pictures, tables and verdicts come out whatever values a user leaves in the sweeps."""

import re

import pytest

CLOUD = {"n": 30, "times": [0, 0.5, 1]}
FUNGI = {"colonies": 40, "generations": 2, "growth_rounds": 2}
FUSING = {"anastomosis": [0.5, 0, 1]}
SEARCH = {"runs": 20, "time_cap": 1, "rho": [8, 0, 64]}
# Lists of a study's values are swept, but for the times.
STUDIES = {
    "trajectories": ("particles", CLOUD | {"rho": 0.01, "trajectories": True}),
    "drift": (
        "particles",
        CLOUD
        | {"rho": 21, "drift": 1, "histogram_edges": (-1, 0, 1)}
        | {"scheme": ["free", "cooperative", "extrinsic"]},
    ),
    "search": ("search", SEARCH | {"n": 9, "target": 1, "scheme": ["extrinsic", "cooperative"]}),
    "genotypes": ("fungi", FUNGI | FUSING | {"spore_size": 3}),
    "fixation": ("fungi", FUNGI | FUSING | {"spore_size": [600, 1, 4]}),
    "growth_rules": ("fungi", FUNGI | FUSING | {"growth": ["urn"], "growth_rounds": [1, 0]}),
    "mutations": ("mutations", FUSING | {"mutations": 9, "generations": 2, "spore_size": [3, 1]}),
    "mutation_rules": (
        "mutations",
        FUSING | {"mutations": 9, "generations": 2, "growth": ["urn"], "growth_rounds": [1, 3]},
    ),
    "coloured": (
        "particles",
        CLOUD | {"rho": 8, "noise": "coloured", "alpha": [2, 0, 3], "correlation_time": [0, 1]},
    ),
    "trapped": ("particles", CLOUD | {"rho": 8, "alpha": [1, 0], "trap": [0, 1]}),
    "wealth": ("particles", CLOUD | {"noise": "geometric", "volatility": 1, "rho": [0, 8]}),
    "search_range": ("search", SEARCH | {"n": 9, "target": 0.4, "alpha": [0, 2]}),
    "search_size": ("search", SEARCH | {"n": [2, 9], "target": 0.4}),
    "search_distance": ("search", SEARCH | {"n": 9, "target": [0.2, 5]}),
}


@pytest.mark.filterwarnings(
    "error::RuntimeWarning",
    "error::UserWarning",
    "ignore:.*are censored",
    "ignore:.*has no effect",
)
@pytest.mark.parametrize("name", ["fig1", "fig3", "fig4", "ext3", "ext4", "ext5"])
@pytest.mark.parametrize("kept", [1, 3], ids=["one value and one replica", "odd values"])
def test_tiny_studies_are_drawn_and_never_count_against_the_paper(name, kept, run_study, present):
    def study(key):
        model, values = STUDIES[key]
        sweep = {k: v[:kept] for k, v in values.items() if isinstance(v, list) and k != "times"}
        fixed = {key: value for key, value in values.items() if key not in sweep}
        return run_study(model, sweep, min(kept, 2), **fixed)

    for claim in present(name, study)[1]:
        assert claim.verdict == "inconclusive" and claim.quantity, claim
        assert not re.search(r"\bnan\b", f"{claim.quantity} {claim.note} {claim.sensitivity}"), (
            claim
        )
