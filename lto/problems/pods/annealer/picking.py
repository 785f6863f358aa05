"""Adding and removing picks and visits. Callers make sure that what they add fits."""

from lto.problems.pods.annealer.state import (
    BLOCKING,
    FULLNESS,
    OPEN_PERIODS,
    ORDERS,
    UNITS,
    VISITS,
    Chain,
)
from lto.search.kernels import inlined, kernel
from lto.search.workspace import NONE, add, include, put, unlink


@inlined
def slot_of(chain: Chain, station: int, period: int) -> int:
    return station * chain.lookup.slots_per_station + period


@inlined
def periods_near(chain: Chain, period: int, reach: int) -> range:
    return range(max(1, period - reach), min(chain.floor.periods, period + reach) + 1)


@inlined
def visits_in(chain: Chain, slot: int) -> range:
    return range(slot * chain.lookup.visits_per_slot, (slot + 1) * chain.lookup.visits_per_slot)


@inlined
def lines_of(chain: Chain, order: int) -> range:
    return range(chain.demand.order_lines[order], chain.demand.order_lines[order + 1])


@inlined
def bins_for(chain: Chain, line: int) -> range:
    sku = chain.demand.line_sku[line]
    return range(chain.demand.sku_bins[sku], chain.demand.sku_bins[sku + 1])


@inlined
def offers_of(chain: Chain, pod: int) -> range:
    return range(chain.lookup.pod_offers[pod], chain.lookup.pod_offers[pod + 1])


@inlined
def picks_of(chain: Chain, order: int) -> range:
    lines, picks = chain.demand.order_lines, chain.lookup.line_picks
    return range(picks[lines[order]], picks[lines[order + 1]])


@inlined
def order_of(chain: Chain, pick: int) -> int:
    return int(chain.demand.line_order[chain.lookup.pick_line[pick]])


@inlined
def is_planned(chain: Chain, order: int) -> bool:
    return bool(chain.work.order_station[order] != NONE)


@inlined
def find_visit(chain: Chain, slot: int, pod: int) -> int:
    """The pod's visit in a slot. For the pod `NONE`, a visit that is free."""
    for visit in visits_in(chain, slot):
        if chain.work.visit_pod[visit] == pod:
            return visit
    return NONE


@kernel
def open_visit(chain: Chain, pod: int, slot: int) -> int:
    journal, work, periods = chain.journal, chain.work, chain.lookup.visit_period
    visit = find_visit(chain, slot, NONE)
    before, after = NONE, work.pod_visit[pod]
    while after != NONE and periods[after] < periods[visit]:
        before, after = after, work.visit_next[after]
    put(journal, work.visit_next, visit, after)
    if before == NONE:
        put(journal, work.pod_visit, pod, visit)
    else:
        put(journal, work.visit_next, before, visit)
    put(journal, work.visit_pod, visit, pod)
    _count_visit(chain, pod, visit, 1)
    return visit


@kernel
def close_visit(chain: Chain, visit: int) -> None:
    journal, work = chain.journal, chain.work
    pod = work.visit_pod[visit]
    unlink(journal, work.pod_visit, pod, work.visit_next, visit)
    put(journal, work.visit_pod, visit, NONE)
    _count_visit(chain, pod, visit, -1)


@kernel
def add_pick(chain: Chain, line: int, source: int, visit: int, units: int) -> None:
    journal, work, order = chain.journal, chain.work, chain.demand.line_order[line]
    pick = _pick_for(chain, line, visit)
    if work.pick_units[pick] == 0:
        put(journal, work.pick_bin, pick, source)
        put(journal, work.pick_visit, pick, visit)
        put(journal, work.pick_next, pick, work.visit_pick[visit])
        put(journal, work.visit_pick, visit, pick)
    _transfer(chain, pick, units)
    period = chain.lookup.visit_period[visit]
    if not is_planned(chain, order):
        put(journal, work.order_station, order, chain.lookup.visit_station[visit])
        put(journal, work.order_first, order, period)
        put(journal, work.order_last, order, period)
        add(journal, work.tally, ORDERS, 1)
        include(chain.touched_orders, order)
    else:
        first, last = work.order_first[order], work.order_last[order]
        _set_span(chain, order, min(first, period), max(last, period))


@kernel
def remove_pick(chain: Chain, pick: int) -> None:
    work, order = chain.work, order_of(chain, pick)
    _detach(chain, pick)
    first, last = chain.floor.periods + 1, 0
    for other in picks_of(chain, order):
        if work.pick_units[other]:
            period = chain.lookup.visit_period[work.pick_visit[other]]
            first, last = min(first, period), max(last, period)
    if last:
        _set_span(chain, order, first, last)
    else:
        _leave_station(chain, order)


@kernel
def drop_order(chain: Chain, order: int) -> None:
    if not is_planned(chain, order):
        return
    for pick in picks_of(chain, order):
        if chain.work.pick_units[pick]:
            _detach(chain, pick)
    _leave_station(chain, order)


@inlined
def _count_visit(chain: Chain, pod: int, visit: int, sign: int) -> None:
    journal, work, lookup = chain.journal, chain.work, chain.lookup
    add(journal, work.slot_room, lookup.visit_slot[visit], -sign * chain.floor.visit_work)
    add(journal, work.tally, VISITS, sign)
    add(journal, work.tally, BLOCKING, sign * lookup.blocking[pod, lookup.visit_station[visit]])
    include(chain.moved_pods, pod)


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
        close_visit(chain, visit)


@inlined
def _transfer(chain: Chain, pick: int, units: int) -> None:
    journal, work = chain.journal, chain.work
    visit = work.pick_visit[pick]
    add(journal, work.pick_units, pick, units)
    add(journal, work.bin_left, work.pick_bin[pick], -units)
    add(journal, work.line_missing, chain.lookup.pick_line[pick], -units)
    add(journal, work.order_missing, order_of(chain, pick), -units)
    add(journal, work.slot_room, chain.lookup.visit_slot[visit], -units * chain.floor.pick_work)
    add(journal, work.tally, UNITS, units)
    add(journal, work.tally, FULLNESS, units * (2 * work.visit_units[visit] + units))
    add(journal, work.visit_units, visit, units)


@kernel
def _leave_station(chain: Chain, order: int) -> None:
    _set_span(chain, order, chain.work.order_first[order], chain.work.order_first[order])
    put(chain.journal, chain.work.order_station, order, NONE)
    add(chain.journal, chain.work.tally, ORDERS, -1)
    include(chain.touched_orders, order)


@kernel
def _set_span(chain: Chain, order: int, first: int, last: int) -> None:
    """Widen or narrow the periods in which an order is open."""
    journal, work = chain.journal, chain.work
    was_first, was_last = work.order_first[order], work.order_last[order]
    if first == was_first and last == was_last:
        return
    base = slot_of(chain, work.order_station[order], 0)
    for period in range(min(first, was_first), max(first, was_first)):
        add(journal, work.slot_open, base + period, 1 if first < was_first else -1)
    for period in range(min(last, was_last), max(last, was_last)):
        add(journal, work.slot_open, base + period, 1 if last > was_last else -1)
    add(journal, work.tally, OPEN_PERIODS, last - first - (was_last - was_first))
    put(journal, work.order_first, order, first)
    put(journal, work.order_last, order, last)
