"""Tails, localization and the transition: Fig. 2, and extensions 1 and 2."""
