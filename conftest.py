import os
import signal

# Before NumPy loads: the tests already keep every core busy, and idle BLAS threads spin.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

# A shell makes its background jobs ignore Ctrl-C, and some tests must send it.
signal.signal(signal.SIGINT, signal.default_int_handler)
