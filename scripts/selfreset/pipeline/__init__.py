"""What the Snakefile and its scripts need: paths, jobs, resources and recovery."""
