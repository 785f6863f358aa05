"""Choosing orders, slots, visits and picks at random."""

from lto.annealing.compiler.kernels import inlined
from lto.annealing.random_numbers import happens, random_below
from lto.arrays import NONE, Ints
from lto.problems.pods.annealer.lookups import slot_of, station_count, visits_in
from lto.problems.pods.annealer.state import Chain
from lto.problems.pods.indexed.demand import ANY_STATION

# That a slot for an order is drawn from those up to its due period, and not from all.
BY_DUE_PERIOD_CHANCE = 0.5


@inlined
def any_of(chain: Chain, choices: range) -> int:
    """A random number of a range, which must not be empty."""
    return choices.start + random_below(chain.random_state, choices.stop - choices.start)


@inlined
def random_order(chain: Chain) -> int:
    """Any order, planned or waiting."""
    return random_below(chain.random_state, len(chain.demand.order_units))


@inlined
def random_slot(chain: Chain) -> int:
    """Any slot that may have picks."""
    station = random_below(chain.random_state, station_count(chain))
    period = 1 + random_below(chain.random_state, chain.last_period)
    return slot_of(chain, station, period)


@inlined
def random_slot_for(chain: Chain, order: int) -> int:
    """A slot from the order's release on, and more often than not by its due period."""
    if not chain.constants.has_terms:
        return random_slot(chain)

    first = min(chain.demand.order_release[order], chain.last_period)
    last = chain.last_period
    if happens(chain.random_state, BY_DUE_PERIOD_CHANCE):
        last = min(max(first, chain.demand.order_due[order]), last)

    station = chain.demand.order_station[order]
    if station == ANY_STATION:
        station = random_below(chain.random_state, station_count(chain))
    period = first + random_below(chain.random_state, last - first + 1)
    return slot_of(chain, station, period)


@inlined
def random_visit_in(chain: Chain, slot: int) -> int:
    """One of the slot's visits that have a pod, or `NONE` if there are none."""
    chosen = NONE
    seen = 0
    for visit in visits_in(chain, slot):
        if chain.state.visit_pod[visit] != NONE:
            seen += 1
            if random_below(chain.random_state, seen) == 0:
                chosen = visit
    return chosen


@inlined
def random_visit_of(chain: Chain, pod: int) -> int:
    """One of the pod's visits, or `NONE` if it has none."""
    return _random_member(chain, chain.state.pod_first_visit[pod], chain.state.visit_next)


@inlined
def random_pick_of(chain: Chain, visit: int) -> int:
    """One of the visit's picks, or `NONE` if it has none."""
    return _random_member(chain, chain.state.visit_first_pick[visit], chain.state.pick_next)


@inlined
def _random_member(chain: Chain, head: int, following: Ints) -> int:
    """Reservoir sampling, since a linked list doesn't know its length."""
    chosen = head
    member = head
    seen = 0
    while member != NONE:
        seen += 1
        if random_below(chain.random_state, seen) == 0:
            chosen = member
        member = following[member]
    return chosen
