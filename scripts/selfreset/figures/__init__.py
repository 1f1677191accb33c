"""Drawings. They show what the analyses found, and compute nothing."""
