"""What checking and planning a run need to know of a motion. Each motion changes what differs."""

import math
from collections.abc import Iterator
from typing import Any


class Law:
    name: str
    chosen_by: str  # how a user asks for it
    hint = ""  # ends a refusal of its keywords
    needs: tuple[str, ...] = ()  # its keywords; `move` gets their values in this order
    remembers = ""  # the name, in a result, of what a particle carries beside its position
    renews = True  # whether a return draws that afresh
    leaps = False  # whether its path has jumps
    thermal = 0.0  # the default of `diffusion`
    origin = 0.0
    seconds = 15e-9  # of one move

    def __init__(self, given: Any) -> None:
        self.given = given

    @property
    def folder(self) -> str:
        return type(self).__module__

    @property
    def columns(self) -> int:
        """How many numbers a particle remembers."""
        return int(self.given.dim) if self.remembers else 0

    @property
    def legs_per_time(self) -> float:
        """How often a move ends early by itself, as it does at a tumble."""
        return 0.0

    @property
    def top_speed(self) -> float:
        """Without thermal noise and forces."""
        return math.inf

    def spreading(self, rate: float) -> float:
        """Roughly its diffusion constant over the time 1/rate; infinite if it has none."""
        return math.inf

    def step(self, size: float | None) -> float:
        """The default; infinite if it needs none. ``size`` is a target's, or None in a cloud."""
        return math.inf

    @property
    def takes_a_step(self) -> bool:
        """Whether it has a use for a `time_step`, even where it has no default."""
        return False

    def check(self) -> None:
        """Refuse what this motion cannot go with."""

    def cautions(self) -> Iterator[str]:
        """What a user must know of a cloud's result."""
        return iter(())
