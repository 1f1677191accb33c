# A study of your own: does a cloud in two dimensions stay together under other kernels?
#
#   ./run snakemake kernels --cores all --configfile workflow/examples/own_study.yaml
#
# That makes results/data/kernels.nc, results/tables/studies/kernels.csv
# and results/figures/studies/kernels.png.

studies:
  kernels:            # the name of the target and of its files
    model: particles  # or search, fungi, mutations, vehicles
    fixed:            # the same for every job
      n: 2000
      dim: 2
      times: {from: 0.1, to: 100, count: 31, spacing: log}
      keep_positions: false
    sweep:            # one job for each combination; each becomes a dimension
      kernel: [algebraic, exponential]
      rho: [10, 30, 100]
    replicas: 8       # independent repeats, which give the error bars
