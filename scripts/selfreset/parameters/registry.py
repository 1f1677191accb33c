"""The models, by name. Nothing is imported until it is asked for."""

from importlib import import_module
from typing import Any, NamedTuple

from selfreset.parameters.base import Parameters


class Model(NamedTuple):
    """``parameters.<name>`` holds the class, and ``models.<name>`` the function."""

    parameters: str
    function: str


MODELS = {
    "particles": Model("ParticleParameters", "simulate"),
    "search": Model("SearchParameters", "first_passage"),
    "fungi": Model("FungiParameters", "evolve_fungi"),
    "mutations": Model("MutationParameters", "follow_mutations"),
    "vehicles": Model("VehicleParameters", "ride"),
}


def parameters_of(model: str) -> type[Parameters]:
    return getattr(import_module(f"selfreset.parameters.{model}"), MODELS[model].parameters)


def function_of(model: str) -> Any:
    return getattr(import_module(f"selfreset.models.{model}"), MODELS[model].function)


def settable(model: str) -> list[str]:
    """The parameters that a config or a flag may set, but for the seed."""
    fields = parameters_of(model).model_fields
    return [name for name, field in fields.items() if not field.exclude and name != "seed"]
