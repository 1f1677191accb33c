"""Shared vehicles that ride at random on a street network, and are reset."""

from selfreset.models.vehicles.driver import ride as ride
