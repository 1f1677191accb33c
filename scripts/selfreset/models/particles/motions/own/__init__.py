"""A user's own motion: a function that takes a particle's state through a span of time."""

from pydantic import Field

from selfreset.models.particles.motions.law import Law
from selfreset.parameters.parts import Part
from selfreset.parameters.strict import RefusedKeyError
from selfreset.parameters.values import Whole


class Keywords(Part):
    memory: Whole = Field(
        default=0,
        le=1000,
        description="How many numbers your own motion remembers beside the position. They are 0 "
        "at the start and after a return.",
    )


class Own(Law):
    name, chosen_by = "own", "a function for motion"
    needs = ("memory",)
    remembers, leaps, seconds = "motion_memory", True, 30e-9

    @property
    def columns(self) -> int:
        return self.given.memory

    @property
    def takes_a_step(self) -> bool:
        return True

    def check(self) -> None:
        if self.given.target_size and not self.given.time_step:
            problem = "is required for a search with your own motion, which it sees at each step"
            raise RefusedKeyError("time_step", problem)


LAW = Own
