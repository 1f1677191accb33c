"""Exact results and the approximations of the paper. No simulation code is imported here."""
