"""Estimates, with errors, from aggregated simulations; and the theory to draw beside them."""
