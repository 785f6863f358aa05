"""The score of a plan, and what a change would cost in it.

The score is the tally times the round's weights, and higher is better. The costs let a move
compare its candidates without trying them.
"""

from lto.annealing.compiler.kernels import inlined
from lto.arrays import NONE
from lto.problems.pods.annealer.lookups import is_released, may_go_to, open_limit_at
from lto.problems.pods.annealer.state import Chain
from lto.problems.pods.annealer.tally import (
    CROWDING,
    EXCESS_OPEN,
    OPEN_PERIODS,
    OVERLOAD,
    PRIORITY_BONUS,
    PUNCTUALITY,
    TALLY_LENGTH,
)
from lto.problems.pods.indexed.demand import NEVER_DUE
from lto.problems.pods.preferences import ON_TIME, punctuality

# For each period. It keeps a new order's first pick near the slot that it was meant for.
STRAYING_COST = 0.1
# The cost of a pick that no valid plan has.
FORBIDDEN = 1e18

_punctuality = inlined(punctuality)


@inlined
def score(chain: Chain) -> float:
    """What the present plan is worth in this round, in visits."""
    total = 0.0
    for entry in range(TALLY_LENGTH):
        total += chain.weights[entry] * chain.state.tally[entry]
    return total


@inlined
def keeps_limits(chain: Chain) -> bool:
    """Whether the plan breaks none of the soft limits."""
    tally = chain.state.tally
    return bool(tally[OVERLOAD] + tally[EXCESS_OPEN] + tally[CROWDING] == 0)


@inlined
def overload(chain: Chain, room: int) -> int:
    """What a slot with so much room adds to the tally's overload."""
    # Dividing is slow, and seldom needed.
    if room >= 0 or chain.constants.overload_grain == 1:
        return max(0, -room)
    return -(room // chain.constants.overload_grain)


@inlined
def overload_cost(chain: Chain, slot: int, work: int) -> float:
    """The cost of so much more work in a slot. Less work may cost less than nothing."""
    room = chain.state.slot_room[slot]
    overload_saved = overload(chain, room) - overload(chain, room - work)
    return float(chain.weights[OVERLOAD] * overload_saved)


@inlined
def order_punctuality(chain: Chain, order: int, last_slot: int) -> int:
    """What an order adds to the tally's punctuality, if its last pick is in this slot."""
    due = chain.demand.order_due[order]
    if last_slot == NONE or due == NEVER_DUE:
        return 0
    periods_late = chain.constants.slot_period[last_slot] - due
    return int(chain.demand.order_units[order] * _punctuality(periods_late))


@inlined
def terms_worth(chain: Chain, order: int) -> float:
    """The most that an order's priority and due period add to the worth of each of its units."""
    if not chain.constants.has_terms:
        return 0.0
    for_priority = chain.weights[PRIORITY_BONUS] * (chain.demand.order_weight[order] - 1)
    return float(for_priority + chain.weights[PUNCTUALITY] * ON_TIME)


@inlined
def terms_cost(chain: Chain, order: int, slot: int) -> float:
    """The punctuality that a pick in this slot would lose, or `FORBIDDEN` if the terms bar it."""
    if not chain.constants.has_terms:
        return 0.0
    station = chain.constants.slot_station[slot]
    if not (is_released(chain, order, slot) and may_go_to(chain, order, station)):
        return FORBIDDEN

    last = chain.state.order_last_slot[order]
    before = order_punctuality(chain, order, last)
    after = order_punctuality(chain, order, max(last, slot))
    return float(chain.weights[PUNCTUALITY] * max(0, before - after))


@inlined
def span_cost(chain: Chain, order: int, slot: int, centre: int) -> float:
    """The cost of keeping an order open for a pick in `slot`.

    An order without picks has no span yet. It pays for the distance to the slot `centre` instead.
    """
    first = chain.state.order_first_slot[order]
    last = chain.state.order_last_slot[order]
    if first == NONE:
        return STRAYING_COST * abs(slot - centre)

    # The order would also be open from `start` up to `end`.
    if slot < first:
        start = slot
        end = first
    else:
        start = last
        end = max(last, slot)

    limit = open_limit_at(chain, slot)
    excess = 0
    for between in range(start, end):
        excess += chain.state.slot_open[between] >= limit
    weights = chain.weights
    return float(-weights[OPEN_PERIODS] * (end - start) - weights[EXCESS_OPEN] * excess)
