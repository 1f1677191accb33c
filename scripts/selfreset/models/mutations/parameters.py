"""The arguments of `follow_mutations`."""

from pydantic import Field

from selfreset.models.fungi.parameters import LifeCycle
from selfreset.parameters.base import Cost
from selfreset.parameters.values import Count


class MutationParameters(LifeCycle):
    mutations: Count = Field(
        default=100_000, description="Independent mutations, each one nucleus in one spore."
    )

    def cost(self) -> Cost:
        # A neutral mutation keeps one nucleus on average, so it has at most one carrier.
        life_cycles = self.mutations * self.generations
        # Only mixed colonies take time. Most lineages are soon lost or pure, unless spores fuse.
        lasting = self.anastomosis / (self.anastomosis + 0.5)
        mixed = self.mutations * min(self.generations, 5 + lasting * self.generations)
        return Cost(
            events=life_cycles,
            bytes=64 * self.generations,
            seconds=mixed * self.seconds_per_colony(),
        )
