"""The score of a plan, and what a change would cost in it."""

from lto.problems.pods.annealer.state import (
    CROWDING,
    EXCESS_OPEN,
    OPEN_PERIODS,
    OVERLOAD,
    TALLY_LENGTH,
    Chain,
)
from lto.search.kernels import inlined
from lto.search.workspace import NONE

# Keeps a new order's first pick near the slot that it was meant for.
STRAYING_COST = 0.1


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
