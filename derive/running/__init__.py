"""Finding the work to do, and doing it in worker processes, with a cache."""
