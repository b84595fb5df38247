"""The mathematics of one block. It knows nothing of options or solvers."""
