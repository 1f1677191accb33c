outdir: results/quick
