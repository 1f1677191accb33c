"""Measures speed and memory against stated targets. It is no part of the default run."""
