"""The largest instances that are read, and the largest models that are built."""

MOST_RACKS = 2_000
MOST_ROBOTS = 200
MOST_PICKERS = 200
MOST_ORDERS = 20_000
MOST_SKUS = 1_000_000

# The latest release of an order, and the longest period between two batches.
LATEST_S = 1_000_000

# The compact model has a choice of sequence for each pair of racks in each route.
MOST_RACK_PAIRS = 30_000

# With method=crg-timed, the master has a row for each robot, picker and ordered pair of racks.
MOST_TIMED_ROWS = 50_000
