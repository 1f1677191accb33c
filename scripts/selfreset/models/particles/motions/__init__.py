"""How a particle moves between its resets. Each motion is a folder here, and is found by itself.

A folder's `__init__.py` has its `Keywords` and its `LAW`, `compiled.py` has `move` (see
`compiled.py` here), and `exact.py` has what theory knows of it.
"""

import pkgutil
from importlib import import_module
from typing import Annotated, Any, ClassVar, Literal

from pydantic import BeforeValidator, Field

from selfreset.models.particles.motions.law import Law
from selfreset.parameters.functions import BY_NAME, Function, Role, read_name_or_function
from selfreset.parameters.parts import Part
from selfreset.parameters.strict import RefusedKeyError
from selfreset.parameters.values import Count, NonNegative, Real, read_list

LOADS = ("*/__init__.py",)
_FOLDERS = [
    import_module(f"{__name__}.{each.name}")
    for each in pkgutil.iter_modules(__path__)
    if each.ispkg
]
LAWS: dict[str, type[Law]] = {folder.LAW.name: folder.LAW for folder in _FOLDERS}
_KEYWORDS = tuple(folder.Keywords for folder in _FOLDERS if hasattr(folder, "Keywords"))
KeywordsOfMotions: Any = type("KeywordsOfMotions", _KEYWORDS, {"__module__": __name__})

_NAMES = tuple(name for name, law in LAWS.items() if law.chosen_by == f"motion: {name}")
_Name: Any = Literal[_NAMES]
NameOrFunction = Annotated[
    _Name | Function,
    BeforeValidator(lambda value: read_name_or_function("motion", _NAMES, value)),
    BY_NAME,
    Role(("state, time, span, rng",)),
]


class Motion(Part):
    """What all motions share."""

    labels: ClassVar = {
        "dim": ("dimensions d", "1"),
        "drift": ("drift v", "D/δ₀"),
        "trap": ("trap stiffness k", "D/δ₀²"),
        "diffusion": ("diffusion constant", "D"),
    }

    motion: NameOrFunction = Field(
        default="brownian",
        description=f"How a particle moves between resets: {', '.join(_NAMES)}. Or your own "
        "function (state, time, span, rng), as module:function, which takes the state from that "
        "time over the span, in place. The state is the position, and then `memory` numbers.",
    )
    dim: Count = Field(default=1, le=3, description="Dimensions of space: 1, 2 or 3.")
    drift: Real = Field(
        default=0.0, description="Constant force along the first axis, as a velocity in D/δ₀."
    )
    trap: NonNegative = Field(
        default=0.0, description="Stiffness k of the harmonic force −kχ, in D/δ₀²."
    )
    noise: Literal["white", "coloured", "geometric"] = Field(
        default="white",
        description="white: dχ = √2 dW; coloured: an Ornstein–Uhlenbeck velocity of variance 1/τ, "
        "which resets leave alone; geometric: dχ = σχ dW (Itô), with the origin at 1.",
    )
    diffusion: Annotated[list[NonNegative], BeforeValidator(read_list)] = Field(
        default=[1.0],
        description="Diffusion constant, in units of D; 0 is allowed. The values of a list share "
        "the particles equally and in order, as the points of start do. To a motion other than "
        "brownian it adds thermal noise, and is 0 unless you give it.",
    )

    @property
    def law(self) -> Law:
        if self.noise == "coloured" and self.correlation_time == 0:  # the white limit
            return LAWS["brownian"](self)
        return self._chosen_law(self)

    @property
    def _chosen_law(self) -> type[Law]:
        if not isinstance(self.motion, str):
            return LAWS["own"]
        return LAWS[self.motion if self.noise == "white" else self.noise]

    def check(self) -> None:
        if self.noise != "white" and self.motion != "brownian":
            raise RefusedKeyError("noise", f"{self.noise} needs motion: brownian")
        chosen = self._chosen_law
        for key in chosen.needs:
            if getattr(self, key) is None:
                raise RefusedKeyError(key, f"is required for {chosen.chosen_by}{chosen.hint}")
        for law in LAWS.values():
            for key in filter(self.is_set, sorted({*law.needs} - {*chosen.needs})):
                takers = " or ".join(each.chosen_by for each in LAWS.values() if key in each.needs)
                raise RefusedKeyError(key, f"needs {takers}{law.hint}")
        if self.n % len(self.diffusion):
            problem = f"values, which cannot share {self.n} particles equally"
            raise RefusedKeyError("diffusion", f"has {len(self.diffusion)} {problem}")
        self.law.check()
