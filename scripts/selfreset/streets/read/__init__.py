"""Reads a street network from the user's file."""
