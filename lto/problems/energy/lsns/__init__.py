"""Learning which part of a wave to repair."""
