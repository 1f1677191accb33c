"""Random numbers in bulk, from loops that the compiler turns into vector instructions."""
