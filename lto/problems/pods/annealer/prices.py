"""The score of a plan, and what a change would cost in it."""

from lto.annealing.compiler.kernels import inlined
from lto.arrays import NONE, Ints
from lto.problems.pods.annealer.reading import is_released, may_go_to
from lto.problems.pods.annealer.state import (
    CROWDING,
    EXCESS_OPEN,
    OPEN_PERIODS,
    OVERLOAD,
    PUNCTUALITY,
    TALLY_LENGTH,
    UNITS,
    URGENCY,
    Chain,
)
from lto.problems.pods.demand import NEVER_DUE
from lto.problems.pods.preferences import ON_TIME, punctuality

# Keeps a new order's first pick near the slot that it was meant for.
STRAYING_COST = 0.1
FORBIDDEN = 1e18

_punctuality = inlined(punctuality)


def merit_of(tally: Ints) -> int:
    return int(tally[UNITS] + tally[URGENCY])


@inlined
def score(chain: Chain) -> float:
    total = 0.0
    for entry in range(TALLY_LENGTH):
        total += chain.weights[entry] * chain.work.tally[entry]
    return total


@inlined
def keeps_limits(chain: Chain) -> bool:
    tally = chain.work.tally
    return bool(tally[OVERLOAD] + tally[EXCESS_OPEN] + tally[CROWDING] == 0)


@inlined
def overload(chain: Chain, room: int) -> int:
    if room >= 0 or chain.lookup.grain == 1:
        return max(0, -room)
    return -(room // chain.lookup.grain)


@inlined
def load_cost(chain: Chain, slot: int, work: int) -> float:
    room = chain.work.slot_room[slot]
    return float(chain.weights[OVERLOAD] * (overload(chain, room) - overload(chain, room - work)))


@inlined
def earned(chain: Chain, order: int, last: int) -> int:
    """The punctuality of an order whose last pick is in this slot."""
    due = chain.demand.order_due[order]
    if last == NONE or due == NEVER_DUE:
        return 0
    return int(chain.demand.order_units[order] * _punctuality(chain.lookup.slot_period[last] - due))


@inlined
def terms_worth(chain: Chain, order: int) -> float:
    """The most that an order's terms add to the worth of each of its units."""
    if not chain.lookup.has_terms:
        return 0.0
    urgency = chain.weights[URGENCY] * (chain.demand.order_weight[order] - 1)
    return float(urgency + chain.weights[PUNCTUALITY] * ON_TIME)


@inlined
def timing_cost(chain: Chain, order: int, slot: int) -> float:
    if not chain.lookup.has_terms:
        return 0.0
    station = chain.lookup.slot_station[slot]
    if not (is_released(chain, order, slot) and may_go_to(chain, order, station)):
        return FORBIDDEN
    last = chain.work.order_last[order]
    lost = earned(chain, order, last) - earned(chain, order, max(last, slot))
    return float(chain.weights[PUNCTUALITY] * max(0, lost))


@inlined
def stretch_cost(chain: Chain, order: int, slot: int, around: int) -> float:
    """For keeping an order open until it has a pick in this slot."""
    first, last = chain.work.order_first[order], chain.work.order_last[order]
    if first == NONE:
        return STRAYING_COST * abs(slot - around)
    start, end = (slot, first) if slot < first else (last, max(last, slot))
    limit, excess = chain.floor.open_limit[chain.lookup.slot_station[slot]], 0
    for between in range(start, end):
        excess += chain.work.slot_open[between] >= limit
    weights = chain.weights
    return float(-weights[OPEN_PERIODS] * (end - start) - weights[EXCESS_OPEN] * excess)
