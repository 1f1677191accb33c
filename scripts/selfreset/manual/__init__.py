"""The generated parts of the docs, and the files that must follow the code."""
