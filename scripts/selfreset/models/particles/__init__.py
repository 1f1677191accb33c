"""Diffusing particles that reset in pairs, to the origin, or not at all."""

from selfreset.models.particles.driver import simulate as simulate
