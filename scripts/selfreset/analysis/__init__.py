"""Statistics that the figures share."""
