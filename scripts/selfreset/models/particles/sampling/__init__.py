"""The parts in the form that the engines run: mostly compiled, and shared by all of them."""
