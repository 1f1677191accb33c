"""The shape that each figure's study must keep, whatever values the config gives it."""

from typing import Any, NamedTuple


class Shape(NamedTuple):
    model: str
    swept: tuple[str, ...]
    needs: tuple[str, ...] = ()  # parameters that must be given, and neither 0 nor false
    holds: tuple[tuple[str, Any], ...] = ()  # parameters that must have this value


SHAPES = {
    "trajectories": Shape("particles", (), ("trajectories",), (("scheme", "cooperative"),)),
    "histograms": Shape("particles", ("scheme",), ("histogram_edges", "tail_edges")),
    "tails": Shape("particles", ("alpha",), ("tail_edges",)),
    "transition": Shape("particles", ("rho",)),
    "localization": Shape("particles", ("alpha", "rho")),
    "delocalization": Shape("particles", ("alpha", "rho")),
    "short_range": Shape("particles", ("rho",)),
    "drift": Shape("particles", ("scheme",), ("histogram_edges",)),
    "search": Shape("search", ("rho", "scheme")),
    "genotypes": Shape("fungi", ("anastomosis",)),
    "mutations": Shape("mutations", ("anastomosis", "spore_size")),
    "fixation": Shape("fungi", ("anastomosis", "spore_size")),
    "growth_rules": Shape("fungi", ("anastomosis", "growth", "growth_rounds")),
    "fleet_spread": Shape("vehicles", ("rides", "scheme")),
    "fleet_one_way": Shape("vehicles", ()),
    "fleet_demand": Shape("vehicles", ("rides", "scheme")),
    "phase_diagram": Shape("particles", ("alpha", "rho")),
    "dimensions": Shape("particles", ("dim", "rho")),
    "ensemble_size": Shape("particles", ("n", "rho")),
    "run_length": Shape("particles", ("rho",)),
    "fleet_costs": Shape("vehicles", ("reset_probability", "scheme")),
    "coloured": Shape("particles", ("alpha", "correlation_time")),
    "trapped": Shape("particles", ("alpha", "trap")),
    "wealth": Shape("particles", ("rho",), ("volatility", "keep_positions"), (("dim", 1),)),
    "search_range": Shape("search", ("alpha", "rho")),
    "search_size": Shape("search", ("n", "rho")),
    "search_distance": Shape("search", ("rho", "target")),
}
