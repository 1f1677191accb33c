"""The parts that a particle process is put together from."""
