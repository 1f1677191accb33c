"""Checks of simulations against identities. A miss is our bug, and fails the run."""
