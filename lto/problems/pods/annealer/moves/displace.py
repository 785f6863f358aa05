"""Trading orders for others in one move.

Where stock, robots or streets run out first, dropping an order alone costs too much to be kept.
A waiting order's *rivals* are planned orders that use time or stock which it could use.
"""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.random_numbers import happens, random_below
from lto.annealing.sets import clear, include
from lto.arrays import NONE
from lto.problems.pods.annealer.draws import (
    any_of,
    random_order,
    random_pick_of,
    random_slot_for,
    random_visit_in,
    random_visit_of,
)
from lto.problems.pods.annealer.insertion import plan_if_better
from lto.problems.pods.annealer.lookups import bins_for, is_planned, lines_of, order_of, slots_near
from lto.problems.pods.annealer.picks import drop_order
from lto.problems.pods.annealer.state import Chain

MOST_RIVALS = 4
# That a rival is one for time, within so many periods of the slot, and not one for stock.
RIVAL_FOR_TIME_CHANCE = 0.5
RIVAL_REACH = 2


@kernel
def displace(chain: Chain) -> bool:
    """Drop some rivals of a waiting order, plan it, and offer them and others what is left."""
    order = random_order(chain)
    centre = random_slot_for(chain, order)
    if is_planned(chain, order) or chain.constants.is_long[order]:
        return False

    for _ in range(1 + random_below(chain.random_state, MOST_RIVALS)):
        _drop_a_rival(chain, order, centre)

    dropped = chain.scratch.noted_orders
    is_placed = _try_to_plan(chain, order, centre)
    if is_placed:
        for at in range(dropped.size[0]):
            rival = dropped.items[at]
            _try_to_plan(chain, rival, random_slot_for(chain, rival))
            _try_to_plan(chain, random_order(chain), centre)
    clear(dropped)
    return is_placed


@inlined
def _drop_a_rival(chain: Chain, order: int, centre: int) -> None:
    """Drop and note one, if a draw finds one. A long order only yields to a higher priority."""
    visit = _rival_visit(chain, order, centre)
    if visit == NONE:
        return

    rival = order_of(chain, random_pick_of(chain, visit))
    has_lower_priority = chain.demand.order_weight[rival] < chain.demand.order_weight[order]
    if has_lower_priority or not chain.constants.is_long[rival]:
        include(chain.scratch.noted_orders, rival)
        drop_order(chain, rival)


@inlined
def _rival_visit(chain: Chain, order: int, centre: int) -> int:
    """One that takes time near the slot, or stock from a pod that the order could use."""
    if happens(chain.random_state, RIVAL_FOR_TIME_CHANCE):
        slot = any_of(chain, slots_near(chain, centre, centre, RIVAL_REACH))
        return random_visit_in(chain, slot)

    line = any_of(chain, lines_of(chain, order))
    source = any_of(chain, bins_for(chain, line))
    return random_visit_of(chain, chain.demand.bin_pod[source])


@kernel
def _try_to_plan(chain: Chain, order: int, centre: int) -> bool:
    """Plan an order near a slot if it waits, is not long, and raises the score."""
    if is_planned(chain, order) or chain.constants.is_long[order]:
        return False
    return plan_if_better(chain, order, centre)
