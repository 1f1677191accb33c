import os

# Before NumPy loads: the tests already keep every core busy, and idle BLAS threads spin.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
