"""Learn-then-optimize for totes: CP-SAT reassigns some tasks to robots, and orders to stations.

The plan lives in one of the annealer's chains, whose kernels price each option and time the result.
"""
