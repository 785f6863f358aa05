"""Finding an order for the pods that come to a station anyway.

A line is *covered* if one of the visits around a slot could supply it.
"""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.random_numbers import random_below, uniform
from lto.annealing.sets import clear, include
from lto.arrays import NONE
from lto.problems.pods.annealer.draws import random_slot
from lto.problems.pods.annealer.insertion import complete_order
from lto.problems.pods.annealer.lookups import (
    can_give_more,
    is_planned,
    lines_of,
    offers_of,
    picks_of,
    slots_near,
    visits_in,
)
from lto.problems.pods.annealer.picks import drop_order
from lto.problems.pods.annealer.state import Chain

# The visits within so many periods of the slot count.
INVITATION_REACH = 3
# Of a pod with more offers, a random stretch of so many is read.
MOST_OFFERS_READ = 48


@kernel
def invite(chain: Chain, least_score: float) -> bool:
    """Bring in an order, waiting or from elsewhere, that the visits around a slot cover well."""
    centre = random_slot(chain)
    near = slots_near(chain, centre, centre, INVITATION_REACH)
    _note_covered_orders(chain, near)
    order = _best_noted_order(chain, near)
    clear(chain.scratch.noted_orders)
    if order == NONE:
        return False

    drop_order(chain, order)
    return complete_order(chain, order, centre, NONE, least_score)


@inlined
def _note_covered_orders(chain: Chain, slots: range) -> None:
    """Count each order's lines that a visit in these slots could supply."""
    clear(chain.scratch.noted_lines)
    for slot in slots:
        for visit in visits_in(chain, slot):
            pod = chain.state.visit_pod[visit]
            if pod != NONE and can_give_more(chain, visit):
                for offer in _some_offers_of(chain, pod):
                    _note_covered_line(chain, chain.constants.offer_line[offer])


@inlined
def _some_offers_of(chain: Chain, pod: int) -> range:
    offers = offers_of(chain, pod)
    unread = max(0, len(offers) - MOST_OFFERS_READ)
    first = offers.start + random_below(chain.random_state, unread + 1)
    return range(first, min(offers.stop, first + MOST_OFFERS_READ))


@inlined
def _note_covered_line(chain: Chain, line: int) -> None:
    scratch = chain.scratch
    order = chain.demand.line_order[line]
    if chain.constants.is_long[order]:
        return

    if not scratch.noted_orders.holds[order]:
        include(scratch.noted_orders, order)
        scratch.order_covered_lines[order] = 0

    # Several pods may cover the same line, and it counts once.
    scratch.order_covered_lines[order] += 1 - scratch.noted_lines.holds[line]
    include(scratch.noted_lines, line)


@inlined
def _best_noted_order(chain: Chain, near: range) -> int:
    """The one that would gain most by coming to these slots, or `NONE`.

    An uncovered line costs a new visit. A planned order saves the visits that only it needs, and a
    waiting one brings its units.
    """
    tuning = chain.tuning
    orders = chain.scratch.noted_orders

    best_value = 0.0
    best_order = NONE
    for at in range(orders.size[0]):
        order = orders.items[at]
        lines = len(lines_of(chain, order))
        uncovered_lines = lines - chain.scratch.order_covered_lines[order]
        value = tuning.invitation_noise * uniform(chain.random_state) - uncovered_lines

        if not is_planned(chain, order):
            value += tuning.waiting_bonus * chain.demand.order_units[order]
        elif _is_at_or_beside(chain, order, near):
            continue
        elif best_order == NONE or value + lines > best_value:
            # Counting them takes time, so it is left out where a visit a line wouldn't do.
            value += _visits_only_for(chain, order)

        if best_order == NONE or value > best_value:
            best_value = value
            best_order = order
    return best_order


@inlined
def _is_at_or_beside(chain: Chain, order: int, slots: range) -> bool:
    """Whether a planned order's span meets these slots, or the next one on either side."""
    state = chain.state
    return bool(
        state.order_first_slot[order] <= slots.stop
        and state.order_last_slot[order] >= slots.start - 1
    )


@inlined
def _visits_only_for(chain: Chain, order: int) -> int:
    """How many visits have a pick of this order as their only one."""
    state = chain.state
    count = 0
    for pick in picks_of(chain, order):
        units = state.pick_units[pick]
        count += units > 0 and state.visit_units[state.pick_visit[pick]] == units
    return count
