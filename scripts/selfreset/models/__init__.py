"""The simulations. They know nothing of files, Snakemake or plots."""
