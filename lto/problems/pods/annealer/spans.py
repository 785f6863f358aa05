"""Accounting for an order's span: the slots from its first pick to its last.

An order is open in each slot of its span but the last, so one that is picked within a single slot
is never open.
"""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.journal import add, put
from lto.annealing.sets import clear
from lto.arrays import NONE
from lto.problems.pods.annealer.lookups import (
    is_planned,
    is_released,
    open_limit_at,
    picks_of,
    slot_of_pick,
)
from lto.problems.pods.annealer.score import order_punctuality
from lto.problems.pods.annealer.state import Chain
from lto.problems.pods.annealer.tally import EXCESS_OPEN, OPEN_PERIODS, PUNCTUALITY


@inlined
def extend_span(chain: Chain, order: int, slot: int) -> None:
    """Make an order's span take in the slot of a new pick."""
    first = chain.state.order_first_slot[order]
    last = chain.state.order_last_slot[order]
    first = slot if first == NONE else min(first, slot)
    set_span(chain, order, first, max(last, slot))


@kernel
def refresh_span(chain: Chain, order: int) -> None:
    """Work out an order's span afresh from its picks."""
    first = NONE
    last = NONE
    for pick in picks_of(chain, order):
        if chain.state.pick_units[pick]:
            slot = slot_of_pick(chain, pick)
            first = slot if first == NONE else min(first, slot)
            last = max(last, slot)
    set_span(chain, order, first, last)


@kernel
def refresh_noted_spans(chain: Chain) -> bool:
    """Refresh the spans of the noted orders, and clear the notes.

    False if an order then starts before its release. The caller has to undo the move.
    """
    orders = chain.scratch.noted_orders
    all_released = True
    for at in range(orders.size[0]):
        order = orders.items[at]
        refresh_span(chain, order)
        if chain.constants.has_terms and is_planned(chain, order):
            all_released &= is_released(chain, order, chain.state.order_first_slot[order])
    clear(orders)
    return all_released


@kernel
def set_span(chain: Chain, order: int, first: int, last: int) -> None:
    """Change the slots of an order's first and last picks. For a waiting order, both are `NONE`."""
    journal = chain.journal
    state = chain.state
    old_first = state.order_first_slot[order]
    old_last = state.order_last_slot[order]
    if first == old_first and last == old_last:
        return

    put(journal, state.order_first_slot, order, first)
    put(journal, state.order_last_slot, order, last)
    if chain.constants.has_terms:
        gain = order_punctuality(chain, order, last) - order_punctuality(chain, order, old_last)
        add(journal, state.tally, PUNCTUALITY, gain)

    # An order within one slot is not open, before or after.
    if first == last and old_first == old_last:
        return

    # One of the two spans may be `NONE`. Otherwise they are at the same station.
    limit = open_limit_at(chain, max(last, old_last))
    excess = 0
    for slot in range(old_first, old_last):
        if not first <= slot < last:
            excess -= state.slot_open[slot] > limit
            add(journal, state.slot_open, slot, -1)
    for slot in range(first, last):
        if not old_first <= slot < old_last:
            excess += state.slot_open[slot] >= limit
            add(journal, state.slot_open, slot, 1)
    add(journal, state.tally, EXCESS_OPEN, excess)
    add(journal, state.tally, OPEN_PERIODS, last - first - (old_last - old_first))
