"""Brownian motion: dχ = (v − kχ) dt + √(2D) dW."""

from selfreset.models.particles.motions.law import Law


class Brownian(Law):
    name, chosen_by = "brownian", "motion: brownian"
    thermal, seconds = 1.0, 6e-9

    @property
    def top_speed(self) -> float:
        return 0.0

    def spreading(self, rate: float) -> float:
        return max(self.given.diffusion)


LAW = Brownian
