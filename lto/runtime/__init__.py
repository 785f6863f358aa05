"""What every method runs with: its job, its limits, and the solvers."""
