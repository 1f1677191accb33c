"""The table of which parts combine. Every entry is found by asking the models themselves."""

from contextlib import suppress
from typing import Any

from selfreset.errors import InputError
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.models.search.parameters import SearchParameters

_COLUMNS: dict[str, dict[str, Any]] = {
    "`group` above 2": {"group": 4},
    "rule for a group": {"rule": lambda positions, u: None},
    "shared `clock`": {"clock": "shared"},
    "other `waiting`, shared clock": {"clock": "shared", "waiting": "periodic"},
    "other `waiting`, own clocks": {"clock": "own", "waiting": "periodic"},
    "ring": {"space": "ring", "length": 4},
    "box": {"space": "box", "length": 4},
    "`diffusion`": {"diffusion": [0, 2]},
}
_ROWS: dict[str, dict[str, Any]] = {
    "cooperative resets": {"scheme": "cooperative"},
    "extrinsic resets": {"scheme": "extrinsic"},
    "free particles": {"scheme": "free"},
    "`dim` 2 or 3": {"dim": 3},
    "any `kernel` or `alpha`": {"kernel": "cutoff"},
    "`fraction`": {"fraction": 0.5},
    "other rules for a pair": {"rule": "uniform"},
    "`partition_noise`": {"partition_noise": 1},
    "`extrinsic_rate`": {"extrinsic_rate": 1},
    "`drift`": {"drift": 1},
    "`trap`": {"trap": 1},
    "`force`": {"force": [0, -1]},
    "coloured noise": {"noise": "coloured", "correlation_time": 1},
    "geometric noise": {"noise": "geometric", "volatility": 1},
    **_COLUMNS,
    "`trajectories`": {"trajectories": True},
    "`tail_edges`": {"tail_edges": [1]},
    "engine `all-pairs`": {"engine": "all-pairs"},
    "a search": {"target": 1},
}


def combinations_table() -> str:
    lines = [["", *_COLUMNS], ["---"] * (1 + len(_COLUMNS))]
    lines += [
        [name, *(_cell(row, each) for each in _COLUMNS.values())] for name, row in _ROWS.items()
    ]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def _cell(row: dict[str, Any], column: dict[str, Any]) -> str:
    if row.keys() & column.keys():
        return ""
    both = {"n": 8, "rho": 1} | row | column
    model, more = (SearchParameters, {}) if "target" in both else (ParticleParameters, {"times": 1})
    for scheme in ("cooperative", "extrinsic"):
        with suppress(InputError):
            model.checked({"scheme": scheme} | both | more)
            return "yes"
    return "no"
