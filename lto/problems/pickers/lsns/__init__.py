"""Learning which part of a batch to repair."""
