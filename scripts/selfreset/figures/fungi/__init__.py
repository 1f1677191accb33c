"""Fungi: Fig. 4."""
