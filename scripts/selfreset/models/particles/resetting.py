"""Who resets, and how often: the parts that the particle and search models have in common."""

from selfreset.models.particles.parts.clock import Clock
from selfreset.models.particles.parts.group import Group


class ResettingParameters(Clock, Group):
    @property
    def event_rate(self) -> float:
        """Resets that the scheme proposes per unit time; a group of k counts as k/2 pairs."""
        if self.scheme == "cooperative":
            return self.rho * self.kernel_bound * (self.n - 1) / 2
        return self.rho * self.n / 2 if self.scheme == "extrinsic" else 0.0

    @property
    def total_rate(self) -> float:
        """As `event_rate`, with the further extrinsic resets."""
        return self.event_rate + self.n * self.extrinsic_rate
