"""Simulated annealing in compiled code: one driver, and the parts that every annealer uses."""
