"""Changes to which orders are picked, where, and from which pods.

Each returns False if it came to nothing, or can't reach the least score, and must be undone.
"""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.journal import checkpoint, undo
from lto.annealing.random_numbers import happens, random_below, uniform
from lto.annealing.sets import clear, include
from lto.arrays import NONE
from lto.problems.pods.annealer.insertion import complete, takes_more
from lto.problems.pods.annealer.picking import drop_order, remove_pick
from lto.problems.pods.annealer.prices import load_cost, score
from lto.problems.pods.annealer.reading import (
    any_of,
    bins_for,
    is_planned,
    lines_of,
    offers_of,
    order_of,
    picks_of,
    random_member,
    random_slot,
    slot_of_pick,
    slots_near,
    timely_slot,
    visits_in,
)
from lto.problems.pods.annealer.routing import mend_routes
from lto.problems.pods.annealer.state import UNITS, Chain
from lto.problems.pods.annealer.sweeping import seat, sweep

HOST_DRAWS = 4
INVITATION_REACH = 3
MOST_OFFERS_READ = 48
MOST_PICKS_DISSOLVED = 3
WAITING_ORDER_BOOST = 5
ANY_SCORE = -1e18


@kernel
def relocate(chain: Chain, least_score: float) -> bool:
    """Put an order, planned or not, around a visit that could supply one of its lines."""
    line, visit = random_below(chain.random_state, len(chain.demand.line_order)), NONE
    for _ in range(HOST_DRAWS):
        pod = chain.demand.bin_pod[any_of(chain, bins_for(chain, line))]
        visit = random_member(chain, chain.work.pod_visit[pod], chain.work.visit_next)
        if visit != NONE:
            break
    if visit == NONE or not takes_more(chain, visit) or _supplies(chain, visit, line):
        return False
    order = chain.demand.line_order[line]
    if chain.lookup.is_long[order]:
        return False
    drop_order(chain, order)
    return complete(chain, order, chain.lookup.visit_slot[visit], NONE, least_score)


@kernel
def toggle(chain: Chain, least_score: float) -> bool:
    """Drop a planned order, or plan a waiting one anywhere."""
    order = random_below(chain.random_state, len(chain.demand.order_units))
    if chain.lookup.is_long[order] or _is_hard_to_place(chain, order):
        return _toggle_long(chain, order)
    if is_planned(chain, order):
        drop_order(chain, order)
        return True
    return complete(chain, order, timely_slot(chain, order), NONE, least_score)


@inlined
def _is_hard_to_place(chain: Chain, order: int) -> bool:
    """It may be, if it still waits while there is time to spare."""
    has_spare_time = chain.weights[UNITS] >= chain.tuning.most_unit_worth
    return bool(
        has_spare_time and not is_planned(chain, order) and happens(chain.random_state, 0.2)
    )


@inlined
def _toggle_long(chain: Chain, order: int) -> bool:
    """Seldom, as it takes as long as many other changes. A planned order mostly moves instead."""
    was_planned = is_planned(chain, order)
    chance = min(1.0, (1 if was_planned else WAITING_ORDER_BOOST) / chain.demand.order_units[order])
    if not happens(chain.random_state, chance):
        return False
    drop_order(chain, order)
    if not mend_routes(chain, NONE):
        return False
    if happens(chain.random_state, 0.5):
        return seat(chain, order) or was_planned
    return sweep(chain, order, timely_slot(chain, order)) or was_planned


@kernel
def invite(chain: Chain, least_score: float) -> bool:
    """Bring in an order from elsewhere that the visits around a slot cover well."""
    tuning, work, around = chain.tuning, chain.work, random_slot(chain)
    near = slots_near(chain, around, around, INVITATION_REACH)
    _note_covered_orders(chain, near)
    best_value, best = 0.0, NONE
    for at in range(chain.noted_orders.size[0]):
        order = chain.noted_orders.items[at]
        lines = len(lines_of(chain, order))
        value = (
            chain.order_cover[order] - lines + tuning.invitation_noise * uniform(chain.random_state)
        )
        if not is_planned(chain, order):
            value += tuning.waiting_bonus * chain.demand.order_units[order]
        elif work.order_first[order] <= near.stop and work.order_last[order] >= near.start - 1:
            continue
        elif best == NONE or value + lines > best_value:
            value += _own_visits(chain, order)
        if best == NONE or value > best_value:
            best_value, best = value, order
    clear(chain.noted_orders)
    if best == NONE:
        return False
    drop_order(chain, best)
    return complete(chain, best, around, NONE, least_score)


@kernel
def repick(chain: Chain, pick: int, least_score: float) -> bool:
    """Take a pick's units from another pod."""
    slot, source = slot_of_pick(chain, pick), chain.work.pick_bin[pick]
    remove_pick(chain, pick)
    return complete(chain, order_of(chain, pick), slot, source, least_score)


@kernel
def dissolve(chain: Chain, visit: int) -> bool:
    """Take a thin visit apart. Orders that had nothing else may go anywhere."""
    work, slot, orders = chain.work, chain.lookup.visit_slot[visit], chain.noted_orders
    if _count_picks(chain, visit) > MOST_PICKS_DISSOLVED:
        return False
    while work.visit_pick[visit] != NONE:
        include(orders, order_of(chain, work.visit_pick[visit]))
        remove_pick(chain, work.visit_pick[visit])
    is_whole = True
    for at in range(orders.size[0]):
        if not is_planned(chain, orders.items[at]):
            rehome(chain, orders.items[at], NONE)
        elif is_whole:
            is_whole = complete(chain, orders.items[at], slot, NONE, ANY_SCORE)
    clear(orders)
    return is_whole


@kernel
def rehome(chain: Chain, order: int, shunned_slot: int) -> None:
    """Plan an order at a visit with room that could supply it, if that raises the score."""
    best_cost, best = 0.0, NONE
    for source in bins_for(chain, any_of(chain, lines_of(chain, order))):
        visit = chain.work.pod_visit[chain.demand.bin_pod[source]]
        while visit != NONE:
            slot = chain.lookup.visit_slot[visit]
            if slot != shunned_slot and takes_more(chain, visit):
                cost = load_cost(chain, slot, chain.floor.pick_work)
                cost += chain.tuning.noise * uniform(chain.random_state)
                if best == NONE or cost < best_cost:
                    best_cost, best = cost, slot
            visit = chain.work.visit_next[visit]
    start, without = checkpoint(chain.journal), score(chain)
    if best != NONE and not (
        complete(chain, order, best, NONE, without) and score(chain) > without
    ):
        undo(chain.journal, start)


@inlined
def _note_covered_orders(chain: Chain, slots: range) -> None:
    """Count each order's lines that a visit in these slots could supply."""
    clear(chain.noted_lines)
    for slot in slots:
        for visit in visits_in(chain, slot):
            if chain.work.visit_pod[visit] != NONE and takes_more(chain, visit):
                offers = offers_of(chain, chain.work.visit_pod[visit])
                first = offers.start + random_below(
                    chain.random_state, max(0, len(offers) - MOST_OFFERS_READ) + 1
                )
                for offer in range(first, min(offers.stop, first + MOST_OFFERS_READ)):
                    _note_cover(chain, chain.lookup.offer_line[offer])


@inlined
def _note_cover(chain: Chain, line: int) -> None:
    order = chain.demand.line_order[line]
    if chain.lookup.is_long[order]:
        return
    if not chain.noted_orders.holds[order]:
        include(chain.noted_orders, order)
        chain.order_cover[order] = 0
    chain.order_cover[order] += 1 - chain.noted_lines.holds[line]
    include(chain.noted_lines, line)


@inlined
def _own_visits(chain: Chain, order: int) -> int:
    """The visits that would go with the order."""
    work, count = chain.work, 0
    for pick in picks_of(chain, order):
        units = work.pick_units[pick]
        count += units > 0 and work.visit_units[work.pick_visit[pick]] == units
    return count


@inlined
def _supplies(chain: Chain, visit: int, line: int) -> bool:
    pick = chain.work.visit_pick[visit]
    while pick != NONE and chain.lookup.pick_line[pick] != line:
        pick = chain.work.pick_next[pick]
    return bool(pick != NONE)


@inlined
def _count_picks(chain: Chain, visit: int) -> int:
    count, pick = 0, chain.work.visit_pick[visit]
    while pick != NONE:
        count, pick = count + 1, chain.work.pick_next[pick]
    return count
