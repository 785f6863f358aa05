"""Trading orders for others in one step.

Where stock, robots or streets run out first, dropping an order alone costs too much to be kept.
"""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.journal import checkpoint, undo
from lto.annealing.random_numbers import happens, random_below
from lto.annealing.sets import clear, include
from lto.arrays import NONE
from lto.problems.pods.annealer.insertion import complete
from lto.problems.pods.annealer.picking import drop_order
from lto.problems.pods.annealer.prices import score
from lto.problems.pods.annealer.reading import (
    any_of,
    bins_for,
    is_planned,
    lines_of,
    order_of,
    random_member,
    random_visit,
    slots_near,
    timely_slot,
)
from lto.problems.pods.annealer.state import Chain

MOST_DISPLACED = 4
RIVAL_REACH = 2


@kernel
def displace(chain: Chain) -> bool:
    """Drop some rivals of a waiting order, plan it, and offer them and others what is left."""
    orders, dropped = len(chain.demand.order_units), chain.noted_orders
    order = random_below(chain.random_state, orders)
    around = timely_slot(chain, order)
    if is_planned(chain, order) or chain.lookup.is_long[order]:
        return False
    for _ in range(1 + random_below(chain.random_state, MOST_DISPLACED)):
        visit = _rival_visit(chain, order, around)
        if visit != NONE:
            pick = random_member(chain, chain.work.visit_pick[visit], chain.work.pick_next)
            rival = order_of(chain, pick)
            is_lesser = chain.demand.order_weight[rival] < chain.demand.order_weight[order]
            if is_lesser or not chain.lookup.is_long[rival]:
                include(dropped, rival)
                drop_order(chain, rival)
    is_placed = _offer(chain, order, around)
    for at in range(dropped.size[0] if is_placed else 0):
        _offer(chain, dropped.items[at], timely_slot(chain, dropped.items[at]))
        _offer(chain, random_below(chain.random_state, orders), around)
    clear(dropped)
    return is_placed


@inlined
def _rival_visit(chain: Chain, order: int, around: int) -> int:
    """One that takes time near the slot, or stock from a pod that the order could use."""
    if happens(chain.random_state, 0.5):
        return random_visit(chain, any_of(chain, slots_near(chain, around, around, RIVAL_REACH)))
    source = any_of(chain, bins_for(chain, any_of(chain, lines_of(chain, order))))
    first = chain.work.pod_visit[chain.demand.bin_pod[source]]
    return random_member(chain, first, chain.work.visit_next)


@kernel
def _offer(chain: Chain, order: int, around: int) -> bool:
    """Plan an order if it waits, and if that raises the score."""
    if is_planned(chain, order) or chain.lookup.is_long[order]:
        return False
    start, without = checkpoint(chain.journal), score(chain)
    if complete(chain, order, around, NONE, without) and score(chain) > without:
        return True
    undo(chain.journal, start)
    return False
