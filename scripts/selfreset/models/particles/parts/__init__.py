"""The parts of a particle process, other than its motion.

A part's `__init__.py` holds its keywords and their checks, and needs no numba, so that planning
and theory can read it. Its `compiled.py` holds the functions that the loops call.
"""
