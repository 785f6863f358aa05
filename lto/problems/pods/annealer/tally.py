"""The entries of a chain's tally, which holds the running totals of its plan.

Every change to the plan updates the totals that it touches, so no step has to scan the plan.
A round's weights are an array with the same entries.
"""

from lto.arrays import Ints

# The units that are picked.
UNITS = 0
# The visits. Each takes a picker's time and a trip, which other orders could have used.
VISITS = 1
# The periods in which an order is open, summed over the orders.
OPEN_PERIODS = 2
# The square of a visit's units, summed over the visits.
FULLNESS = 3
# The visits that don't fill their slot, yet leave no room for another visit.
AWKWARD_VISITS = 4
# How much the visits' trips are in the way of others, in percent. See `floor.blocking`.
BLOCKING = 5

# The three soft limits. In a valid plan, each of these is zero.
# Rule 4: the work beyond a slot's room, in `Constants.overload_grain`, summed over the slots.
OVERLOAD = 6
# Rule 5: the open orders beyond a station's limit, summed over the slots.
EXCESS_OPEN = 7
# Rule 6: the traffic beyond the intersections' capacity, in percent of a pod. See `traffic`.
CROWDING = 8

# What priorities add to the units: a unit of an order of weight 10 adds 9.
PRIORITY_BONUS = 9
# What the units of orders with a due period earn. See `preferences.punctuality`.
PUNCTUALITY = 10

TALLY_LENGTH = 11
SOFT_LIMITS = (OVERLOAD, EXCESS_OPEN, CROWDING)

# The tally holds whole numbers, so it counts fractions in percent.
PERCENT = 100


def weighted_units_of(tally: Ints) -> int:
    """The units that are picked, each weighted by its order's priority."""
    return int(tally[UNITS] + tally[PRIORITY_BONUS])
