"""Refuses a change to a figure's study that the figure could not draw."""

from selfreset.catalog.studies import Shape
from selfreset.config.study import Study
from selfreset.parameters.base import Parameters
from selfreset.parameters.strict import RefusedKeyError


def check_shape(study: Study, parameters: Parameters, shape: Shape) -> None:
    if study.model != shape.model:
        raise RefusedKeyError("model", f"its figure needs the model {shape.model}")
    if set(study.sweep) != set(shape.swept):
        needed = " and ".join(shape.swept) or "nothing"
        problem = f"its figure needs a sweep over {needed}; for another, add a new study"
        raise RefusedKeyError("sweep", problem)
    if study.replicas > 1 and not study.repeats_inside:
        problem = "must be 1 for its figure; raise the number of runs under fixed instead"
        raise RefusedKeyError("replicas", problem)
    for key in shape.needs:
        if not getattr(parameters, key):
            raise RefusedKeyError(f"fixed.{key}", "its figure needs it, and neither 0 nor false")
    for key, value in shape.holds:
        if getattr(parameters, key) != value:
            raise RefusedKeyError(f"fixed.{key}", f"must be {value} for its figure")
    if getattr(parameters, "times", None) == [0]:
        raise RefusedKeyError("fixed.times", "must go beyond 0 for its figure")
