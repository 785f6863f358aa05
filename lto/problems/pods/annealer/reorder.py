"""Doing the same picks in another sequence, which frees time, open places and streets."""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.random_numbers import random_below
from lto.problems.pods.annealer.picking import exchange, refresh_spans
from lto.problems.pods.annealer.prices import load_cost
from lto.problems.pods.annealer.reading import any_of, random_slot, slots_near, visits_in, work_of
from lto.problems.pods.annealer.state import Chain

SHIFTING_REACH, REORDERING_REACH = 4, 5
REVERSE, LATER, EARLIER = range(3)


@kernel
def shift(chain: Chain, visit: int, most_load_cost: float) -> bool:
    """Move a visit to a slot nearby, perhaps in exchange for one of that slot's."""
    slot = chain.lookup.visit_slot[visit]
    target = any_of(
        chain, slots_near(chain, slot, slot, 1 + random_below(chain.random_state, SHIFTING_REACH))
    )
    other = any_of(chain, visits_in(chain, target))
    moved, rooms = work_of(chain, visit) - work_of(chain, other), chain.work.slot_room
    if target == slot or min(rooms[slot] + moved, rooms[target] - moved) < chain.lookup.least_room:
        return False
    if load_cost(chain, slot, -moved) + load_cost(chain, target, moved) > most_load_cost:
        return False
    exchange(chain, visit, other)
    return refresh_spans(chain)


@kernel
def reorder(chain: Chain) -> bool:
    """Reverse or rotate a few periods of a station."""
    first = random_slot(chain)
    length = 1 + random_below(
        chain.random_state, 1 + random_below(chain.random_state, REORDERING_REACH)
    )
    if chain.lookup.slot_period[first] + length > chain.last_period:
        return False
    way, last = random_below(chain.random_state, 3), first + length
    for k in range((length + 1) // 2 if way == REVERSE else length):
        if way == REVERSE:
            _exchange_slots(chain, first + k, last - k)
        else:
            slot = last - k - 1 if way == LATER else first + k
            _exchange_slots(chain, slot, slot + 1)
    return refresh_spans(chain)


@inlined
def _exchange_slots(chain: Chain, one: int, other: int) -> None:
    for visit in visits_in(chain, one):
        exchange(chain, visit, visit + (other - one) * chain.lookup.visits_per_slot)
