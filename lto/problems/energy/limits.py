"""How large an instance may be."""

MOST_WAVES = 2_000
MOST_ORDERS_IN_A_WAVE = 1_000
MOST_SLOTS = 20_000
MOST_STATIONS = 50
MOST_AISLES = 200
FARTHEST_M = 10_000

# Of a generated order.
MOST_LINES = 4
