"""A compiled search of one batch."""
