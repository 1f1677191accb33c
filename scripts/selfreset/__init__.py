"""Self-organized resetting: particles, search, fungi and shared vehicles.

Every simulation takes keywords and returns a self-describing ``xarray.Dataset``:

>>> import selfreset as sr
>>> sr.simulate(n=100, rho=21, alpha=0, times=[1, 2], seed=1)["variance"].dims
('replica', 'time')
"""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from selfreset.errors import InputError as InputError
from selfreset.released import MovedModules
from selfreset.version import __version__ as __version__

if TYPE_CHECKING:
    from selfreset import theory as theory
    from selfreset.models.far_tail.engine import far_tail as far_tail
    from selfreset.models.fungi.engine import evolve_fungi as evolve_fungi
    from selfreset.models.mutations.engine import follow_mutations as follow_mutations
    from selfreset.models.particles.engine import simulate as simulate
    from selfreset.models.search.engine import first_passage as first_passage
    from selfreset.models.trips.engine import serve_trips as serve_trips
    from selfreset.models.trips.loading import load_trips as load_trips
    from selfreset.models.vehicles.engine import ride as ride
    from selfreset.parameters.base import Limits as Limits
    from selfreset.pipeline.panels import draw_panel as draw_panel
    from selfreset.plotting.style import journal_style as journal_style
    from selfreset.prediction import predict as predict
    from selfreset.registry import load_plugins as load_plugins
    from selfreset.restarting.advice import restart as restart
    from selfreset.runtime.repeat import extend as extend
    from selfreset.runtime.repeat import rerun as rerun
    from selfreset.streets.loading import load_streets as load_streets
    from selfreset.sweeping import sweep as sweep
    from selfreset.units import Units as Units

sys.meta_path.append(MovedModules())

# Names load on first use, so that importing the package costs milliseconds.
_HOMES = {
    "load_streets": "streets.loading",
    "load_trips": "models.trips.loading",
    "rerun": "runtime.repeat",
    "extend": "runtime.repeat",
    "predict": "prediction",
    "sweep": "sweeping",
    "restart": "restarting.advice",
    "draw_panel": "pipeline.panels",
    "journal_style": "plotting.style",
    "Limits": "parameters.base",
    "Units": "units",
    "load_plugins": "registry",
}


def _simulations() -> dict[str, Any]:
    models = import_module("selfreset.registry").models().values()
    return {model.function: model.run for model in models if model.plugin == __name__}


def __getattr__(name: str) -> Any:
    if name == "__all__":
        return __dir__()
    if name == "theory":
        return import_module("selfreset.theory")
    if name in _HOMES:
        return getattr(import_module(f"selfreset.{_HOMES[name]}"), name)
    if name in _simulations():
        return import_module("selfreset.deferred").load(_simulations()[name])
    raise AttributeError(f"module 'selfreset' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(["InputError", "__version__", "theory", *_HOMES, *_simulations()])
