"""Adding, moving and removing picks and visits, with their accounts."""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.journal import add, put, unlink
from lto.annealing.sets import clear, include
from lto.arrays import NONE
from lto.problems.pods.annealer.prices import earned, overload
from lto.problems.pods.annealer.reading import (
    find_visit,
    is_planned,
    is_released,
    order_of,
    picks_of,
    slot_of_pick,
    work_of,
)
from lto.problems.pods.annealer.state import (
    AWKWARD,
    BLOCKING,
    EXCESS_OPEN,
    FULLNESS,
    OPEN_PERIODS,
    OVERLOAD,
    PUNCTUALITY,
    UNITS,
    URGENCY,
    VISITS,
    Chain,
)


@kernel
def add_pick(chain: Chain, line: int, source: int, slot: int, units: int) -> None:
    """The slot must have a visit of the bin's pod, or a free one."""
    journal, work, order = chain.journal, chain.work, chain.demand.line_order[line]
    visit = find_visit(chain, slot, chain.demand.bin_pod[source])
    if visit == NONE:
        visit = find_visit(chain, slot, NONE)
        _open_visit(chain, visit, chain.demand.bin_pod[source])
    pick = _pick_for(chain, line, visit)
    if work.pick_units[pick] == 0:
        put(journal, work.pick_bin, pick, source)
        put(journal, work.pick_visit, pick, visit)
        put(journal, work.pick_next, pick, work.visit_pick[visit])
        put(journal, work.visit_pick, visit, pick)
    _transfer(chain, pick, units)
    first, last = work.order_first[order], work.order_last[order]
    _set_span(chain, order, slot if first == NONE else min(first, slot), max(last, slot))


@kernel
def remove_pick(chain: Chain, pick: int) -> None:
    _detach(chain, pick)
    _refresh_span(chain, order_of(chain, pick))


@kernel
def drop_order(chain: Chain, order: int) -> None:
    if is_planned(chain, order):
        for pick in picks_of(chain, order):
            if chain.work.pick_units[pick]:
                _detach(chain, pick)
        _set_span(chain, order, NONE, NONE)


@kernel
def exchange(chain: Chain, one: int, other: int) -> None:
    """Swap two visits of one station, of which either may be free. Call `refresh_spans` after."""
    work = chain.work
    pod, picks, units = work.visit_pod[one], work.visit_pick[one], work.visit_units[one]
    other_pod = work.visit_pod[other]
    if pod == NONE and other_pod == NONE:
        return
    moved = work_of(chain, one) - work_of(chain, other)
    _use_room(chain, chain.lookup.visit_slot[one], -moved)
    _use_room(chain, chain.lookup.visit_slot[other], moved)
    for visit in (one, other):
        if work.visit_pod[visit] != NONE:
            unlink(chain.journal, work.pod_visit, work.visit_pod[visit], work.visit_next, visit)
    _settle_in(chain, one, other_pod, work.visit_pick[other], work.visit_units[other])
    _settle_in(chain, other, pod, picks, units)


@kernel
def refresh_spans(chain: Chain) -> bool:
    """False if an order now starts before its release. The caller then has to undo the change."""
    in_time = True
    for at in range(chain.noted_orders.size[0]):
        order = chain.noted_orders.items[at]
        _refresh_span(chain, order)
        if chain.lookup.has_terms and is_planned(chain, order):
            in_time &= is_released(chain, order, chain.work.order_first[order])
    clear(chain.noted_orders)
    return in_time


@inlined
def _settle_in(chain: Chain, visit: int, pod: int, pick: int, units: int) -> None:
    journal, work = chain.journal, chain.work
    put(journal, work.visit_pick, visit, pick)
    put(journal, work.visit_units, visit, units)
    if pod == NONE:
        put(journal, work.visit_pod, visit, NONE)
        return
    _link_visit(chain, visit, pod)
    while pick != NONE:
        put(journal, work.pick_visit, pick, visit)
        include(chain.noted_orders, order_of(chain, pick))
        pick = work.pick_next[pick]


@inlined
def _link_visit(chain: Chain, visit: int, pod: int) -> None:
    journal, work, periods = chain.journal, chain.work, chain.lookup.visit_period
    before, after = NONE, work.pod_visit[pod]
    while after != NONE and periods[after] < periods[visit]:
        before, after = after, work.visit_next[after]
    put(journal, work.visit_next, visit, after)
    if before == NONE:
        put(journal, work.pod_visit, pod, visit)
    else:
        put(journal, work.visit_next, before, visit)
    put(journal, work.visit_pod, visit, pod)
    include(chain.moved_pods, pod)


@inlined
def _open_visit(chain: Chain, visit: int, pod: int) -> None:
    _link_visit(chain, visit, pod)
    _count_visit(chain, pod, visit, 1)


@inlined
def _close_visit(chain: Chain, visit: int) -> None:
    journal, work = chain.journal, chain.work
    pod = work.visit_pod[visit]
    unlink(journal, work.pod_visit, pod, work.visit_next, visit)
    put(journal, work.visit_pod, visit, NONE)
    include(chain.moved_pods, pod)
    _count_visit(chain, pod, visit, -1)


@inlined
def _count_visit(chain: Chain, pod: int, visit: int, sign: int) -> None:
    journal, work, lookup = chain.journal, chain.work, chain.lookup
    _use_room(chain, lookup.visit_slot[visit], sign * chain.floor.visit_work)
    add(journal, work.tally, VISITS, sign)
    blocking = lookup.blocking[lookup.visit_station[visit], chain.floor.pod_corner[pod]]
    add(journal, work.tally, BLOCKING, sign * blocking)


@inlined
def _use_room(chain: Chain, slot: int, amount: int) -> None:
    room = chain.work.slot_room[slot]
    put(chain.journal, chain.work.slot_room, slot, room - amount)
    if room < max(0, amount):
        change = overload(chain, room - amount) - overload(chain, room)
        add(chain.journal, chain.work.tally, OVERLOAD, change)
        if change > 0:
            include(chain.overloaded, slot)


@inlined
def _pick_for(chain: Chain, line: int, visit: int) -> int:
    """The line's pick on this visit, or else a free one."""
    free = NONE
    for pick in range(chain.lookup.line_picks[line], chain.lookup.line_picks[line + 1]):
        if chain.work.pick_units[pick] == 0:
            free = pick
        elif chain.work.pick_visit[pick] == visit:
            return pick
    return free


@kernel
def _detach(chain: Chain, pick: int) -> None:
    work = chain.work
    visit = work.pick_visit[pick]
    _transfer(chain, pick, -work.pick_units[pick])
    unlink(chain.journal, work.visit_pick, visit, work.pick_next, pick)
    if work.visit_pick[visit] == NONE:
        _close_visit(chain, visit)


@inlined
def _transfer(chain: Chain, pick: int, units: int) -> None:
    journal, work = chain.journal, chain.work
    visit = work.pick_visit[pick]
    had = work.visit_units[visit]
    add(journal, work.pick_units, pick, units)
    add(journal, work.bin_left, work.pick_bin[pick], -units)
    add(journal, work.line_missing, chain.lookup.pick_line[pick], -units)
    put(journal, work.visit_units, visit, had + units)
    _use_room(chain, chain.lookup.visit_slot[visit], units * chain.floor.pick_work)
    add(journal, work.tally, UNITS, units)
    if chain.lookup.has_terms:
        weight = chain.demand.order_weight[order_of(chain, pick)]
        add(journal, work.tally, URGENCY, units * (weight - 1))
    add(journal, work.tally, FULLNESS, units * (2 * had + units))
    change = _is_awkward(chain, had + units) - _is_awkward(chain, had)
    if change:
        add(journal, work.tally, AWKWARD, change)


@inlined
def _is_awkward(chain: Chain, units: int) -> int:
    return 1 if chain.lookup.awkward_visit <= units < chain.lookup.full_visit else 0


@kernel
def _refresh_span(chain: Chain, order: int) -> None:
    first = last = NONE
    for pick in picks_of(chain, order):
        if chain.work.pick_units[pick]:
            slot = slot_of_pick(chain, pick)
            first, last = slot if first == NONE else min(first, slot), max(last, slot)
    _set_span(chain, order, first, last)


@kernel
def _set_span(chain: Chain, order: int, first: int, last: int) -> None:
    """Change the slots in which an order is open."""
    journal, work = chain.journal, chain.work
    was_first, was_last = work.order_first[order], work.order_last[order]
    if first == was_first and last == was_last:
        return
    put(journal, work.order_first, order, first)
    put(journal, work.order_last, order, last)
    if chain.lookup.has_terms:
        change = earned(chain, order, last) - earned(chain, order, was_last)
        add(journal, work.tally, PUNCTUALITY, change)
    if first == last and was_first == was_last:
        return
    limit, excess = chain.floor.open_limit[chain.lookup.slot_station[max(last, was_last)]], 0
    for slot in range(was_first, was_last):
        if not first <= slot < last:
            excess -= work.slot_open[slot] > limit
            add(journal, work.slot_open, slot, -1)
    for slot in range(first, last):
        if not was_first <= slot < was_last:
            excess += work.slot_open[slot] >= limit
            add(journal, work.slot_open, slot, 1)
    add(journal, work.tally, EXCESS_OPEN, excess)
    add(journal, work.tally, OPEN_PERIODS, last - first - (was_last - was_first))
