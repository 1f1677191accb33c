# Your settings. They are laid over the paper's, so name only what you change.
# "Configuration" in the manual explains every key, and shows the paper's values.

seed: 1
outdir: results

# A job that would need more is refused before anything runs.
limits:
  memory_gib: 8
  events: 1e12

# To change one of the paper's studies, remove the # from these lines. New studies go here too.
# studies:
#   transition:
#     fixed: {n: 1e4}
#     replicas: 4
