"""Targets outside the default run."""
