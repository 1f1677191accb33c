"""The arguments of `evolve_fungi`, and the life cycle that it shares with `follow_mutations`."""

from typing import TYPE_CHECKING, Annotated, ClassVar, Literal

from pydantic import Field

from selfreset.parameters.base import Cost, Parameters, first_of
from selfreset.parameters.values import Count, Probability, Whole

if TYPE_CHECKING:
    import xarray as xr

Growth = Literal["resampling", "doubling", "urn"]

_SECONDS_PER_CALL = 2e-5
_SECONDS_PER_ROUND = {"resampling": 5e-8, "urn": 1.2e-8, "doubling": 0.0}


class LifeCycle(Parameters):
    """Fusion, growth and sporulation, repeated."""

    labels: ClassVar = {
        "spore_size": ("nuclei per spore", "1"),
        "anastomosis": ("anastomosis probability", "1"),
    }

    spore_size: Annotated[Count, Field(le=1000)] = Field(
        default=20, description="Nuclei in a spore, N_s."
    )
    anastomosis: Probability = Field(
        default=0.0, description="Share of the germinated spores that fuse, in random pairs."
    )
    generations: Count = Field(default=25, description="Generations to follow.")
    growth: Growth = Field(
        default="resampling",
        description="How n nuclei become 2n: 'resampling' copies n, drawn with replacement; "
        "'doubling' copies each once; 'urn' copies one at a time, the new ones included.",
    )
    growth_rounds: Annotated[Whole, Field(le=16)] = Field(
        default=7, description="Times that a colony doubles its nuclei before it makes spores."
    )

    def ignored(self) -> dict[str, str]:
        if self.growth != "resampling" and not self.growth_rounds:
            return {"growth": "a colony does not grow if growth_rounds is 0"}
        return {}

    def seconds_per_colony(self) -> float:
        """The time that one generation of one mixed colony takes."""
        return _SECONDS_PER_ROUND[self.growth] * self.growth_rounds + 4.5e-9 * self.spore_size


class FungiParameters(LifeCycle):
    repeat: ClassVar = "replica"

    colonies: Count = Field(default=25_000, description="Colonies in the population.")
    replicas: Count = Field(
        default=1,
        description="Independent populations; more than one adds a leading dimension, replica.",
    )
    first_replica: Whole = first_of("replica")

    def ignored(self) -> dict[str, str]:
        if self.anastomosis and self.colonies == 1:
            return super().ignored() | {"anastomosis": "a single colony has none to fuse with"}
        return super().ignored()

    def finish(self, result: "xr.Dataset") -> "xr.Dataset":
        return result.squeeze("replica", drop=True) if self.repeats == range(1) else result

    def result_bytes(self) -> float:
        return 8 * self.replicas * (self.generations + 1) * (self.spore_size + 2)

    def cost(self) -> Cost:
        calls = self.replicas * self.generations
        life_cycles = calls * self.colonies
        histogram = 8 * (self.generations + 1) * (self.spore_size + 2)
        return Cost(
            events=life_cycles,
            bytes=self.replicas * (2 * self.colonies + histogram),
            seconds=life_cycles * self.seconds_per_colony() + calls * _SECONDS_PER_CALL,
        )
