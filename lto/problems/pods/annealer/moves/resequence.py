"""Doing the same picks in another sequence, to ease workload, open orders and traffic."""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.random_numbers import random_below
from lto.problems.pods.annealer.draws import any_of, random_slot
from lto.problems.pods.annealer.lookups import slots_near, visits_in, work_of
from lto.problems.pods.annealer.picks import swap_visits
from lto.problems.pods.annealer.score import overload_cost
from lto.problems.pods.annealer.spans import refresh_noted_spans
from lto.problems.pods.annealer.state import Chain

# The most periods by which a visit moves. Each move draws a reach up to this, and then a distance
# within that reach, so that short distances are the likeliest.
SHIFTING_REACH = 4
REORDERING_REACH = 5

# The ways to reorder a stretch of slots.
_REVERSE = 0
_LAST_TO_FRONT = 1
_FIRST_TO_BACK = 2
_WAYS = 3


@kernel
def shift(chain: Chain, visit: int, most_overload_cost: float) -> bool:
    """Move a visit to a slot nearby, perhaps in exchange for one of that slot's.

    It isn't tried if the change in the two slots' overload costs more than `most_overload_cost`.
    """
    slot = chain.constants.visit_slot[visit]
    reach = 1 + random_below(chain.random_state, SHIFTING_REACH)
    target = any_of(chain, slots_near(chain, slot, slot, reach))
    other = any_of(chain, visits_in(chain, target))
    if target == slot:
        return False

    moved_work = work_of(chain, visit) - work_of(chain, other)
    rooms = chain.state.slot_room
    if min(rooms[slot] + moved_work, rooms[target] - moved_work) < chain.constants.least_room:
        return False
    cost = overload_cost(chain, slot, -moved_work) + overload_cost(chain, target, moved_work)
    if cost > most_overload_cost:
        return False

    swap_visits(chain, visit, other)
    return refresh_noted_spans(chain)


@kernel
def reorder(chain: Chain) -> bool:
    """Reverse or rotate a few periods of a station."""
    first = random_slot(chain)
    reach = 1 + random_below(chain.random_state, REORDERING_REACH)
    distance = 1 + random_below(chain.random_state, reach)
    if chain.constants.slot_period[first] + distance > chain.last_period:
        return False
    last = first + distance

    way = random_below(chain.random_state, _WAYS)
    if way == _REVERSE:
        for inset in range((distance + 1) // 2):
            _swap_slots(chain, first + inset, last - inset)
    elif way == _LAST_TO_FRONT:
        for slot in range(last - 1, first - 1, -1):
            _swap_slots(chain, slot, slot + 1)
    elif way == _FIRST_TO_BACK:
        for slot in range(first, last):
            _swap_slots(chain, slot, slot + 1)
    return refresh_noted_spans(chain)


@inlined
def _swap_slots(chain: Chain, one: int, other: int) -> None:
    for visit in visits_in(chain, one):
        swap_visits(chain, visit, visit + (other - one) * chain.constants.visits_per_slot)
