"""The parts of a particle process: the keywords of each, their checks, and what they cost.

Nothing here needs numba, so planning and theory can read it. `sampling` holds the compiled side.
"""
