"""How large an instance may be."""

MOST_WAVES = 2_000
MOST_ORDERS_IN_A_WAVE = 1_000
MOST_SLOTS = 20_000
MOST_STATIONS = 50
MOST_AISLES = 200

# No coordinate lies further from zero.
FARTHEST_M = 10_000

# The most lines of a generated order. Orders that are read from a file may have more.
MOST_LINES = 4
