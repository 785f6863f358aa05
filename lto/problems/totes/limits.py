"""The largest instances and values that are accepted."""

MOST_TOTES = 2_000  # Only those that an order needs count.
MOST_ORDERS = 5_000
MOST_ROBOTS = 500
MOST_STATIONS = 100

LONGEST_S = 10_000  # Of any one duration.
HIGHEST_LEVEL = 100

# For ``method=exact``. Building a larger model would outlast a short time limit.
MOST_EXACT_TOTES = 40
MOST_EXACT_ORDERS = 400
MOST_EXACT_VISITS = 400  # Pairs of a tote and a station. They only count where orders share totes.
