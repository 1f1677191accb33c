"""One folder for each figure; its figure.py names all that it needs."""
