"""Which files made a result, and their hashes. Snakemake and numba do not keep track of that."""
