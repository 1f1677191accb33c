"""Finds the preferred quarter in a file of districts."""
