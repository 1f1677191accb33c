"""What every model runs on: compiling, random numbers, threads, saved states and reruns."""
