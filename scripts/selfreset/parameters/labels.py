"""How a parameter is named, and in what units, once a sweep makes it a dimension."""

from collections.abc import Iterable

_LENGTH, _TIME = "δ₀", "δ₀²/D"
_LABELS = {
    "n": ("number of particles N", "1"),
    "rho": ("density ϱ", "1"),
    "alpha": ("kernel exponent α", "1"),
    "dim": ("dimensions d", "1"),
    "times": ("time", _TIME),
    "time_cap": ("time cap", _TIME),
    "time_step": ("time step", _TIME),
    "correlation_time": ("correlation time τ", _TIME),
    "drift": ("drift v", "D/δ₀"),
    "trap": ("trap stiffness k", "D/δ₀²"),
    "volatility": ("volatility σ", "√D/δ₀"),
    "target": ("target distance l", _LENGTH),
    "spore_size": ("nuclei per spore", "1"),
    "anastomosis": ("anastomosis probability", "1"),
}


def sweep_labels(names: Iterable[str]) -> dict[str, dict[str, str]]:
    labels = {name: _LABELS.get(name, (name.replace("_", " "), "1")) for name in names}
    return {name: {"long_name": text, "units": units} for name, (text, units) in labels.items()}
