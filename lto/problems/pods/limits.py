"""How large an instance may be."""

MOST_PERIODS = 100_000
