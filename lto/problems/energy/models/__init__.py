"""The models of the paper, for CP-SAT."""
