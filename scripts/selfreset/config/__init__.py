"""Reads and validates the config, and expands its studies into jobs."""
