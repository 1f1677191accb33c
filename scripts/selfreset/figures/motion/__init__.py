"""Paths, forces and other kinds of noise: Figs. 1 and 3a, and extensions 3 and 4."""
