"""The table of which parts do not combine. Every entry is found by asking the models themselves."""

from contextlib import suppress
from typing import Any

from selfreset.errors import InputError
from selfreset.models.particles.parameters import ParticleParameters

_PARTS: dict[str, dict[str, Any]] = {
    "a box": {"space": "box", "length": 4},
    "a ring": {"space": "ring", "length": 4},
    "a `group` above 2": {"group": 4},
    "a `force`": {"force": [0, -1]},
    "a function for `rate`": {
        "rate": lambda x: 1,
        "rate_bound": 1,
        "rho": 0,
        "scheme": "extrinsic",
    },
    "pairs": {"scheme": "cooperative", "rate": 1},
    "geometric noise": {"noise": "geometric", "volatility": 1},
    "coloured noise": {"noise": "coloured", "correlation_time": 1},
    "run and tumble": {"motion": "run-and-tumble", "speed": 1, "tumble_rate": 1},
    "Lévy flights": {"motion": "levy", "levy_index": 1},
    "a motion with `memory`": {"motion": lambda state, time, span, rng: None, "memory": 1},
    "`dim` 2 or 3": {"dim": 3},
    "a `drift`": {"drift": 1},
    "a `trap`": {"trap": 1},
    "`diffusion`": {"diffusion": [0, 2]},
    "a shared `clock`": {"clock": "shared"},
    "other `waiting` on own clocks": {"clock": "own", "waiting": "periodic"},
    "a `pause`": {"pause": 1},
    "a `return_speed`": {"return_speed": 1},
    "other rules for a pair": {"rule": "uniform"},
    "`partition_noise`": {"partition_noise": 1},
}


def combinations_table() -> str:
    """Each clash stands once, in the row of the part that is listed first."""
    lines, names = ["| this | does not go with |", "| --- | --- |"], list(_PARTS)
    for place, name in enumerate(names[: names.index("`dim` 2 or 3")]):
        if clashes := [
            other for other in names[place + 1 :] if _clash(_PARTS[name], _PARTS[other])
        ]:
            lines.append(f"| {name} | {', '.join(clashes)} |")
    return "\n".join(lines)


def _clash(first: dict[str, Any], second: dict[str, Any]) -> bool:
    """Whether no scheme takes both. Only the row of pairs names what needs another scheme."""

    def runs(keywords: dict[str, Any], scheme: str) -> bool:
        with suppress(InputError):
            given = {"n": 8, "rho": 1, "times": 1, "scheme": scheme} | keywords
            return ParticleParameters.checked(given).scheme == scheme
        return False

    if first.keys() & second.keys():
        return False
    schemes = [each for each in ("cooperative", "extrinsic") if runs(first, each)]
    if "scheme" not in first or "rate_bound" in first:
        schemes = [each for each in schemes if runs(second, each)]
    return bool(schemes) and not any(runs(first | second, each) for each in schemes)
