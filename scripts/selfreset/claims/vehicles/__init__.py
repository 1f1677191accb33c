"""Shared vehicles: Fig. 5 and extension 6."""
