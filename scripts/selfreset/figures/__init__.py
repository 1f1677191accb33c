"""One folder for each figure of the paper; its figure.py names all that it needs."""
