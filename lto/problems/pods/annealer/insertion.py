"""Finding picks for what an order lacks: on visits that are planned, or else on new ones."""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.random_numbers import happens, uniform
from lto.annealing.sets import clear, include
from lto.arrays import NONE
from lto.problems.pods.annealer.picking import add_pick, remove_pick
from lto.problems.pods.annealer.prices import (
    FORBIDDEN,
    load_cost,
    score,
    stretch_cost,
    terms_worth,
    timing_cost,
)
from lto.problems.pods.annealer.reading import (
    any_of,
    bins_for,
    find_visit,
    is_planned,
    lines_of,
    slots_near,
    visits_in,
)
from lto.problems.pods.annealer.routing import has_time_for
from lto.problems.pods.annealer.state import FULLNESS, PERCENT, UNITS, Chain

JOINING_REACH, SWITCHING_REACH, CALLING_REACH = 6, 3, 2
# Above these, a new visit is likely to be cheaper.
DEAREST_JOIN, DEAREST_SWITCH = 1.5, 1.3


@kernel
def complete(chain: Chain, order: int, around: int, shunned: int, least_score: float) -> bool:
    """Pick all that an order lacks near a slot, but not from the shunned bin.

    False once that looks impossible at the least score. The caller then has to undo it.
    """
    work, lines, missing = chain.work, lines_of(chain, order), 0
    for line in lines:
        while work.line_missing[line] and _join(chain, line, around, shunned):
            pass
        missing += work.line_missing[line]
    unit_worth = chain.weights[UNITS] + 3 * chain.weights[FULLNESS] + terms_worth(chain, order)
    line, has_called = any_of(chain, lines), False
    while missing:
        while work.line_missing[line] == 0:
            line = line + 1 if line + 1 < lines.stop else lines.start
        if score(chain) + missing * unit_worth < least_score:
            return False
        missing -= work.line_missing[line]
        if not (
            (has_called and _join(chain, line, around, shunned))
            or _switch(chain, line, around, shunned)
            or _call(chain, line, around, shunned)
        ):
            return False
        missing, has_called = missing + work.line_missing[line], True
    return True


@inlined
def takes_more(chain: Chain, visit: int) -> bool:
    room = chain.work.slot_room[chain.lookup.visit_slot[visit]] - chain.floor.pick_work
    has_room = room >= chain.lookup.least_room
    return bool(has_room and chain.work.visit_units[visit] < chain.lookup.full_visit)


@inlined
def _pick_cost(chain: Chain, line: int, slot: int, around: int, work: int) -> float:
    order = chain.demand.line_order[line]
    cost = stretch_cost(chain, order, slot, around) + timing_cost(chain, order, slot)
    return cost + load_cost(chain, slot, work) + chain.tuning.noise * uniform(chain.random_state)


@kernel
def _join(chain: Chain, line: int, around: int, shunned: int) -> bool:
    """Add a pick to a visit."""
    work, near = chain.work, slots_near(chain, around, around, JOINING_REACH)
    best_cost, best_bin, best_slot = DEAREST_JOIN, NONE, NONE
    for source in bins_for(chain, line):
        visit = work.pod_visit[chain.demand.bin_pod[source]]
        while visit != NONE:
            slot = chain.lookup.visit_slot[visit]
            is_near = near.start <= slot < near.stop
            if is_near and source != shunned and work.bin_left[source] and takes_more(chain, visit):
                cost = _pick_cost(chain, line, slot, around, chain.floor.pick_work)
                if cost < best_cost:
                    best_cost, best_bin, best_slot = cost, source, slot
            visit = work.visit_next[visit]
    if best_bin != NONE:
        _pick_most(chain, line, best_bin, best_slot, 0)
    return best_bin != NONE


@kernel
def _switch(chain: Chain, line: int, around: int, shunned: int) -> bool:
    """Replace a visit that has one pick by that of a pod which can supply this line too."""
    if not happens(chain.random_state, chain.tuning.switch_chance):
        return False
    work, bin_pod = chain.work, chain.demand.bin_pod
    clear(chain.noted_pods)
    for source in bins_for(chain, line):
        if source != shunned and work.bin_left[source]:
            include(chain.noted_pods, bin_pod[source])
            chain.pod_bin[bin_pod[source]] = source
    best_cost, best_pick, best_bin, best_slot = DEAREST_SWITCH, NONE, NONE, NONE
    for slot in slots_near(chain, around, around, SWITCHING_REACH):
        for visit in visits_in(chain, slot):
            pick = work.visit_pick[visit]
            if pick == NONE or work.pick_next[pick] != NONE or not takes_more(chain, visit):
                continue
            for source in bins_for(chain, chain.lookup.pick_line[pick]):
                if chain.noted_pods.holds[bin_pod[source]] and _can_take_over(chain, source, pick):
                    cost = _pick_cost(chain, line, slot, around, chain.floor.pick_work)
                    if cost < best_cost and has_time_for(chain, bin_pod[source], slot):
                        best_cost, best_pick, best_bin, best_slot = cost, pick, source, slot
    if best_pick == NONE:
        return False
    units = work.pick_units[best_pick]
    remove_pick(chain, best_pick)
    add_pick(chain, chain.lookup.pick_line[best_pick], best_bin, best_slot, units)
    _pick_most(chain, line, chain.pod_bin[bin_pod[best_bin]], best_slot, 0)
    return True


@inlined
def _can_take_over(chain: Chain, source: int, pick: int) -> bool:
    is_shared = chain.pod_bin[chain.demand.bin_pod[source]] == source
    return bool(chain.work.bin_left[source] >= chain.work.pick_units[pick] + is_shared)


@kernel
def _call(chain: Chain, line: int, around: int, shunned: int) -> bool:
    """Plan a new visit."""
    slot = _choose_slot(chain, line, around)
    source = NONE if slot == NONE else _choose_bin(chain, line, slot, shunned)
    if source != NONE:
        _pick_most(chain, line, source, slot, chain.floor.visit_work)
    return source != NONE


@inlined
def _choose_slot(chain: Chain, line: int, around: int) -> int:
    work, order = chain.work, chain.demand.line_order[line]
    first = last = around
    if is_planned(chain, order):
        first, last = work.order_first[order], work.order_last[order]
    needed = chain.floor.pick_work + chain.floor.visit_work
    best_cost, best = FORBIDDEN / 2, NONE
    for slot in slots_near(chain, first, last, CALLING_REACH):
        if work.slot_room[slot] - needed >= chain.lookup.least_room:
            cost = _pick_cost(chain, line, slot, around, needed)
            if cost < best_cost and find_visit(chain, slot, NONE) != NONE:
                best_cost, best = cost, slot
    return best


@inlined
def _choose_bin(chain: Chain, line: int, slot: int, shunned: int) -> int:
    tuning, lookup = chain.tuning, chain.lookup
    _note_pods_for_other_lines(chain, line)
    best_value, best = 0.0, NONE
    for source in bins_for(chain, line):
        if source != shunned and chain.work.bin_left[source]:
            pod = chain.demand.bin_pod[source]
            value = uniform(chain.random_state) + tuning.own_pull * chain.noted_pods.holds[pod]
            value += tuning.appeal_weight * lookup.pod_appeal[pod]
            home, station = chain.floor.pod_corner[pod], lookup.slot_station[slot]
            value -= tuning.blocking_cost / PERCENT * lookup.blocking[station, home]
            if (best == NONE or value > best_value) and has_time_for(chain, pod, slot):
                best_value, best = value, source
    return best


@inlined
def _note_pods_for_other_lines(chain: Chain, line: int) -> None:
    clear(chain.noted_pods)
    for other in lines_of(chain, chain.demand.line_order[line]):
        if other != line and chain.work.line_missing[other]:
            for source in bins_for(chain, other):
                include(chain.noted_pods, chain.demand.bin_pod[source])


@inlined
def _pick_most(chain: Chain, line: int, source: int, slot: int, set_up: int) -> None:
    """As many units as fit, and at least one."""
    units = min(chain.work.line_missing[line], chain.work.bin_left[source])
    room = max(chain.work.slot_room[slot] - set_up, chain.floor.pick_work)
    if units * chain.floor.pick_work > room:
        units = room // chain.floor.pick_work
    add_pick(chain, line, source, slot, units)
