"""Finding picks for what an order lacks: on visits that are planned, or else on new ones."""

from lto.problems.pods.annealer.picking import (
    add_pick,
    bins_for,
    find_visit,
    is_planned,
    lines_of,
    open_visit,
    slot_of,
)
from lto.problems.pods.annealer.routing import has_time_for
from lto.problems.pods.annealer.state import PERCENT, Chain
from lto.search.kernels import inlined, kernel
from lto.search.workspace import NONE, below, checkpoint, clear, include, undo, uniform

LONGEST_STRETCH = 8


@kernel
def complete(chain: Chain, order: int, station: int, around: int, may_call_pods: bool) -> bool:
    """Pick all that an order lacks, near a period. Changes nothing unless it succeeds."""
    start = checkpoint(chain.journal)
    for line in lines_of(chain, order):
        while chain.work.line_missing[line] and _join_visit(chain, line, station, around):
            pass
    if chain.work.order_missing[order] == 0:
        return True
    if may_call_pods and _call_pods(chain, order, station, around):
        return True
    undo(chain.journal, start)
    return False


@kernel
def _call_pods(chain: Chain, order: int, station: int, around: int) -> bool:
    if not _has_room(chain, order, station, around):
        return False
    _pull_pods(chain, order)
    first, end = chain.demand.order_lines[order], chain.demand.order_lines[order + 1]
    line = first + below(chain.dice, end - first)
    while chain.work.order_missing[order]:
        if chain.work.line_missing[line] == 0:
            line = line + 1 if line + 1 < end else first
        elif not (
            _join_visit(chain, line, station, around) or _call_pod(chain, line, station, around)
        ):
            return False
    return True


@inlined
def _span(chain: Chain, order: int, around: int) -> tuple[int, int]:
    if is_planned(chain, order):
        return chain.work.order_first[order], chain.work.order_last[order]
    return around, around


@inlined
def _reach(chain: Chain, order: int, station: int, around: int) -> tuple[int, int]:
    """The periods in which the order could have a pick, given the limit on open orders."""
    periods, (first, last) = chain.floor.periods, _span(chain, order, around)
    if not is_planned(chain, order):
        reach = chain.tuning.new_order_reach
        return max(1, around - reach), min(periods, around + reach)
    base, limit = slot_of(chain, station, 0), chain.floor.open_limit[station]
    earliest, latest = max(1, first - LONGEST_STRETCH), min(periods, last + LONGEST_STRETCH)
    while first > earliest and chain.work.slot_open[base + first - 1] < limit:
        first -= 1
    while last < latest and chain.work.slot_open[base + last] < limit:
        last += 1
    return first, last


@inlined
def _period_cost(chain: Chain, order: int, around: int, period: int) -> float:
    first, last = _span(chain, order, around)
    return chain.tuning.stretch_cost * max(0, first - period, period - last) + uniform(chain.dice)


@kernel
def _has_room(chain: Chain, order: int, station: int, around: int) -> bool:
    floor, (earliest, latest) = chain.floor, _reach(chain, order, station, around)
    room, most = 0, 0
    for slot in range(slot_of(chain, station, earliest), slot_of(chain, station, latest) + 1):
        room += chain.work.slot_room[slot]
        most = max(most, chain.work.slot_room[slot])
    needed = chain.work.order_missing[order] * floor.pick_work + floor.visit_work
    return bool(room >= needed and most >= floor.pick_work + floor.visit_work)


@kernel
def _join_visit(chain: Chain, line: int, station: int, around: int) -> bool:
    work, order = chain.work, chain.demand.line_order[line]
    earliest, latest = _reach(chain, order, station, around)
    low, high = slot_of(chain, station, earliest), slot_of(chain, station, latest)
    best_cost, best_bin, best_visit = 0.0, NONE, NONE
    for source in bins_for(chain, line):
        visit = work.pod_visit[chain.demand.bin_pod[source]]
        while visit != NONE:
            slot = chain.lookup.visit_slot[visit]
            fits = low <= slot <= high and work.slot_room[slot] >= chain.floor.pick_work
            if fits and work.bin_left[source]:
                cost = _period_cost(chain, order, around, chain.lookup.visit_period[visit])
                if best_bin == NONE or cost < best_cost:
                    best_cost, best_bin, best_visit = cost, source, visit
            visit = work.visit_next[visit]
    if best_bin != NONE:
        _pick_most(chain, line, best_bin, best_visit)
    return best_bin != NONE


@kernel
def _call_pod(chain: Chain, line: int, station: int, around: int) -> bool:
    period = _choose_period(chain, chain.demand.line_order[line], station, around)
    source = NONE if period == NONE else _choose_bin(chain, line, station, period)
    if source != NONE:
        visit = open_visit(chain, chain.demand.bin_pod[source], slot_of(chain, station, period))
        _pick_most(chain, line, source, visit)
    return source != NONE


@inlined
def _choose_period(chain: Chain, order: int, station: int, around: int) -> int:
    floor, tuning, (earliest, latest) = (
        chain.floor,
        chain.tuning,
        _reach(chain, order, station, around),
    )
    best_cost, best = 0.0, NONE
    for period in range(earliest, latest + 1):
        slot = slot_of(chain, station, period)
        room = chain.work.slot_room[slot]
        if room >= floor.pick_work + floor.visit_work and find_visit(chain, slot, NONE) != NONE:
            cost = _period_cost(chain, order, around, period)
            cost += tuning.slot_jam_cost * chain.slot_jams[slot]
            cost -= tuning.room_weight * room / floor.period_work
            if best == NONE or cost < best_cost:
                best_cost, best = cost, period
    return best


@inlined
def _choose_bin(chain: Chain, line: int, station: int, period: int) -> int:
    tuning, slot = chain.tuning, slot_of(chain, station, period)
    best_value, best = 0.0, NONE
    for source in bins_for(chain, line):
        if chain.work.bin_left[source]:
            pod = chain.demand.bin_pod[source]
            value = chain.pod_pull[pod] + uniform(chain.dice)
            value += tuning.appeal_weight / PERCENT * chain.work.pod_appeal[pod]
            value -= tuning.blocking_cost / PERCENT * chain.lookup.blocking[pod, station]
            value -= tuning.route_jam_cost * chain.route_jams[slot, chain.floor.pod_corner[pod]]
            if (best == NONE or value > best_value) and has_time_for(chain, pod, station, period):
                best_value, best = value, source
    return best


@inlined
def _pick_most(chain: Chain, line: int, source: int, visit: int) -> None:
    units = min(chain.work.line_missing[line], chain.work.bin_left[source])
    room = chain.work.slot_room[chain.lookup.visit_slot[visit]]
    if units * chain.floor.pick_work > room:
        units = room // chain.floor.pick_work
    add_pick(chain, line, source, visit, units)


@kernel
def _pull_pods(chain: Chain, order: int) -> None:
    """Rate pods by how much they hold of what this order and the damaged ones lack."""
    tuning = chain.tuning
    for at in range(chain.pulled_pods.size[0]):
        chain.pod_pull[chain.pulled_pods.items[at]] = 0
    clear(chain.pulled_pods)
    _pull_for(chain, order, tuning.own_pull)
    for at in range(chain.damaged.size[0]):
        other = chain.damaged.items[at]
        if other != order and chain.work.order_missing[other]:
            pull = tuning.damaged_pull if is_planned(chain, other) else tuning.dropped_pull
            _pull_for(chain, other, pull)


@kernel
def _pull_for(chain: Chain, order: int, pull: float) -> None:
    for line in lines_of(chain, order):
        if chain.work.line_missing[line]:
            for source in bins_for(chain, line):
                chain.pod_pull[chain.demand.bin_pod[source]] += pull
                include(chain.pulled_pods, chain.demand.bin_pod[source])
