"""The methods that sample a particle process."""
