"""One folder for each model, declared by its model.py; beside them, what engines share."""
