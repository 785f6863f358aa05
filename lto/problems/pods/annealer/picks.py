"""Adding, removing and swapping picks and visits, with their accounts.

A visit opens with its first pick and closes with its last. Nothing here books a leg: the pods whose
visits change are noted in `Scratch.changed_pods`, for `trips.mend_routes`.
"""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.journal import add, put, unlink
from lto.annealing.sets import include
from lto.arrays import NONE
from lto.problems.pods.annealer.lookups import (
    blocking_of,
    find_visit,
    free_visit,
    is_planned,
    order_of,
    picks_of,
    work_of,
)
from lto.problems.pods.annealer.score import overload
from lto.problems.pods.annealer.spans import extend_span, refresh_span, set_span
from lto.problems.pods.annealer.state import Chain
from lto.problems.pods.annealer.tally import (
    AWKWARD_VISITS,
    BLOCKING,
    FULLNESS,
    OVERLOAD,
    PRIORITY_BONUS,
    UNITS,
    VISITS,
)


@kernel
def add_pick(chain: Chain, line: int, source: int, slot: int, units: int) -> None:
    """Give a line units from the bin `source`, in a slot with a visit of its pod or a free one."""
    journal = chain.journal
    state = chain.state
    order = chain.demand.line_order[line]
    pod = chain.demand.bin_pod[source]

    visit = find_visit(chain, slot, pod)
    if visit == NONE:
        visit = free_visit(chain, slot)
        _open_visit(chain, visit, pod)

    pick = _pick_for(chain, line, visit)
    if state.pick_units[pick] == 0:
        put(journal, state.pick_bin, pick, source)
        put(journal, state.pick_visit, pick, visit)
        put(journal, state.pick_next, pick, state.visit_first_pick[visit])
        put(journal, state.visit_first_pick, visit, pick)

    _add_units(chain, pick, units)
    extend_span(chain, order, slot)


@kernel
def remove_pick(chain: Chain, pick: int) -> None:
    """Put a pick's units back. Its order lacks them until the caller completes or drops it."""
    _free_pick(chain, pick)
    refresh_span(chain, order_of(chain, pick))


@kernel
def drop_order(chain: Chain, order: int) -> None:
    """Remove all of an order's picks, if it has any, so that it waits."""
    if is_planned(chain, order):
        for pick in picks_of(chain, order):
            if chain.state.pick_units[pick]:
                _free_pick(chain, pick)
        set_span(chain, order, NONE, NONE)


@kernel
def swap_visits(chain: Chain, one: int, other: int) -> None:
    """Swap the pods and picks of two visits of one station, of which either may be free.

    Their orders are only noted. Call `spans.refresh_noted_spans` after the last swap.
    """
    state = chain.state
    pod = state.visit_pod[one]
    first_pick = state.visit_first_pick[one]
    units = state.visit_units[one]
    other_pod = state.visit_pod[other]
    if pod == NONE and other_pod == NONE:
        return

    moved_work = work_of(chain, one) - work_of(chain, other)
    _use_room(chain, chain.constants.visit_slot[one], -moved_work)
    _use_room(chain, chain.constants.visit_slot[other], moved_work)

    if pod != NONE:
        _unlink_visit(chain, one, pod)
    if other_pod != NONE:
        _unlink_visit(chain, other, other_pod)
    _refill_visit(chain, one, other_pod, state.visit_first_pick[other], state.visit_units[other])
    _refill_visit(chain, other, pod, first_pick, units)


@inlined
def _refill_visit(chain: Chain, visit: int, pod: int, first_pick: int, units: int) -> None:
    """Give a visit the pod and the picks that another one had."""
    journal = chain.journal
    state = chain.state
    put(journal, state.visit_first_pick, visit, first_pick)
    put(journal, state.visit_units, visit, units)
    if pod == NONE:
        put(journal, state.visit_pod, visit, NONE)
        return

    _link_visit(chain, visit, pod)
    pick = first_pick
    while pick != NONE:
        put(journal, state.pick_visit, pick, visit)
        include(chain.scratch.noted_orders, order_of(chain, pick))
        pick = state.pick_next[pick]


@inlined
def _link_visit(chain: Chain, visit: int, pod: int) -> None:
    """Give a visit to a pod, at its place in time among the pod's others."""
    journal = chain.journal
    state = chain.state
    periods = chain.constants.visit_period

    before = NONE
    after = state.pod_first_visit[pod]
    while after != NONE and periods[after] < periods[visit]:
        before = after
        after = state.visit_next[after]

    put(journal, state.visit_next, visit, after)
    if before == NONE:
        put(journal, state.pod_first_visit, pod, visit)
    else:
        put(journal, state.visit_next, before, visit)
    put(journal, state.visit_pod, visit, pod)
    include(chain.scratch.changed_pods, pod)


@inlined
def _unlink_visit(chain: Chain, visit: int, pod: int) -> None:
    unlink(chain.journal, chain.state.pod_first_visit, pod, chain.state.visit_next, visit)


@inlined
def _open_visit(chain: Chain, visit: int, pod: int) -> None:
    _link_visit(chain, visit, pod)
    _count_visit(chain, visit, pod, 1)


@inlined
def _close_visit(chain: Chain, visit: int) -> None:
    pod = chain.state.visit_pod[visit]
    _unlink_visit(chain, visit, pod)
    put(chain.journal, chain.state.visit_pod, visit, NONE)
    include(chain.scratch.changed_pods, pod)
    _count_visit(chain, visit, pod, -1)


@inlined
def _count_visit(chain: Chain, visit: int, pod: int, sign: int) -> None:
    """Add a visit to the accounts with a `sign` of 1, or take it out with -1."""
    _use_room(chain, chain.constants.visit_slot[visit], sign * chain.warehouse.visit_work)
    add(chain.journal, chain.state.tally, VISITS, sign)
    blocking = blocking_of(chain, pod, chain.constants.visit_station[visit])
    add(chain.journal, chain.state.tally, BLOCKING, sign * blocking)


@inlined
def _use_room(chain: Chain, slot: int, work: int) -> None:
    """Add work to a slot. Negative work gives room back."""
    room = chain.state.slot_room[slot]
    put(chain.journal, chain.state.slot_room, slot, room - work)

    is_or_was_overloaded = room < max(0, work)
    if is_or_was_overloaded:
        change = overload(chain, room - work) - overload(chain, room)
        add(chain.journal, chain.state.tally, OVERLOAD, change)
        if change > 0:
            include(chain.scratch.overloaded_slots, slot)


@inlined
def _pick_for(chain: Chain, line: int, visit: int) -> int:
    """The line's pick at this visit, or else a free one."""
    line_picks = chain.constants.line_picks
    free = NONE
    for pick in range(line_picks[line], line_picks[line + 1]):
        if chain.state.pick_units[pick] == 0:
            free = pick
        elif chain.state.pick_visit[pick] == visit:
            return pick
    return free


@kernel
def _free_pick(chain: Chain, pick: int) -> None:
    """Remove a pick, and leave its order's span to the caller."""
    state = chain.state
    visit = state.pick_visit[pick]
    _add_units(chain, pick, -state.pick_units[pick])
    unlink(chain.journal, state.visit_first_pick, visit, state.pick_next, pick)
    if state.visit_first_pick[visit] == NONE:
        _close_visit(chain, visit)


@inlined
def _add_units(chain: Chain, pick: int, units: int) -> None:
    """Move units from a pick's bin to its line. Negative units go back."""
    journal = chain.journal
    state = chain.state
    visit = state.pick_visit[pick]
    old_units = state.visit_units[visit]
    new_units = old_units + units

    add(journal, state.pick_units, pick, units)
    add(journal, state.bin_left, state.pick_bin[pick], -units)
    add(journal, state.line_missing, chain.constants.pick_line[pick], -units)
    put(journal, state.visit_units, visit, new_units)
    _use_room(chain, chain.constants.visit_slot[visit], units * chain.warehouse.pick_work)

    add(journal, state.tally, UNITS, units)
    if chain.constants.has_terms:
        weight = chain.demand.order_weight[order_of(chain, pick)]
        add(journal, state.tally, PRIORITY_BONUS, units * (weight - 1))
    growth_of_square = units * (old_units + new_units)
    add(journal, state.tally, FULLNESS, growth_of_square)
    more_awkward = _awkwardness(chain, new_units) - _awkwardness(chain, old_units)
    if more_awkward:
        add(journal, state.tally, AWKWARD_VISITS, more_awkward)


@inlined
def _awkwardness(chain: Chain, units: int) -> int:
    """1 if a visit of so many units is awkward, and else 0."""
    constants = chain.constants
    return 1 if constants.awkward_visit_units <= units < constants.full_visit_units else 0
