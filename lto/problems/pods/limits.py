"""How large an instance may be. The keys need this too, so it imports no library."""

MOST_PERIODS = 100_000
