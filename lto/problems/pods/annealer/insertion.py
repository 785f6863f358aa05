"""Finding picks for what an order lacks. Most moves remove some picks, and then end here.

A line gets its units in the first of three ways that works:

1. It *joins* a visit that is planned, whose pod holds its SKU.
2. It *switches* the pod of a visit that has one pick, for a pod that can supply both.
3. It *calls* a pod, which makes a new visit.

Each looks near the slot `centre`, and so at that slot's station. None takes units from the bin
`excluded`, which may be `NONE`. Each compares its candidates with some noise, so that trying the
same move again gives another result.
"""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.journal import checkpoint, undo
from lto.annealing.random_numbers import happens, uniform
from lto.annealing.sets import clear, include
from lto.arrays import NONE
from lto.problems.pods.annealer.draws import any_of
from lto.problems.pods.annealer.lookups import (
    bins_for,
    blocking_of,
    can_give_more,
    free_visit,
    is_planned,
    lines_of,
    slots_near,
    visits_in,
)
from lto.problems.pods.annealer.picks import add_pick, remove_pick
from lto.problems.pods.annealer.score import (
    FORBIDDEN,
    overload_cost,
    score,
    span_cost,
    terms_cost,
    terms_worth,
)
from lto.problems.pods.annealer.state import Chain
from lto.problems.pods.annealer.tally import FULLNESS, PERCENT, UNITS
from lto.problems.pods.annealer.trips import has_time_for

# In periods: how far from the centre a line looks, and for a call, how far from its order's span.
JOINING_REACH = 6
SWITCHING_REACH = 3
CALLING_REACH = 2
# Above these costs, a new visit is likely to be cheaper.
DEAREST_JOIN = 1.5
DEAREST_SWITCH = 1.3
# The fullness that a missing unit is hoped to add: that of the second unit of a visit.
HOPED_FULLNESS = 3
# A `least_score` that every plan reaches.
ANY_SCORE = -1e18


@kernel
def complete_order(
    chain: Chain, order: int, centre: int, excluded: int, least_score: float
) -> bool:
    """Pick all that an order lacks near the slot `centre`, but not from the bin `excluded`.

    False if that fails, or once `least_score` looks out of reach. The caller then has to undo it.
    """
    line_missing = chain.state.line_missing
    lines = lines_of(chain, order)

    missing = 0
    for line in lines:
        while line_missing[line] and _join(chain, line, centre, excluded):
            pass
        missing += line_missing[line]

    weights = chain.weights
    unit_worth = weights[UNITS] + HOPED_FULLNESS * weights[FULLNESS] + terms_worth(chain, order)

    # Go round the lines from a random one. Joining is worth another try once a new pod has come.
    line = any_of(chain, lines)
    has_new_pod = False
    while missing:
        while line_missing[line] == 0:
            line = line + 1 if line + 1 < lines.stop else lines.start
        if score(chain) + missing * unit_worth < least_score:
            return False

        missing -= line_missing[line]
        if not (
            (has_new_pod and _join(chain, line, centre, excluded))
            or _switch(chain, line, centre, excluded)
            or _call(chain, line, centre, excluded)
        ):
            return False
        missing += line_missing[line]
        has_new_pod = True
    return True


@inlined
def plan_if_better(chain: Chain, order: int, centre: int) -> bool:
    """Plan a waiting order near the slot `centre` if that raises the score. Says whether it did."""
    before = checkpoint(chain.journal)
    old_score = score(chain)
    if complete_order(chain, order, centre, NONE, old_score) and score(chain) > old_score:
        return True
    undo(chain.journal, before)
    return False


@kernel
def plan_at_any_visit(chain: Chain, order: int, excluded_slot: int) -> None:
    """Plan a waiting order around a visit that could supply it, if that raises the score.

    The visit may be at any station and time, but not in `excluded_slot`, which may be `NONE`.
    """
    line = any_of(chain, lines_of(chain, order))
    best_cost = 0.0
    best_slot = NONE
    for source in bins_for(chain, line):
        visit = chain.state.pod_first_visit[chain.demand.bin_pod[source]]
        while visit != NONE:
            slot = chain.constants.visit_slot[visit]
            if slot != excluded_slot and can_give_more(chain, visit):
                cost = overload_cost(chain, slot, chain.warehouse.pick_work)
                cost += chain.tuning.noise * uniform(chain.random_state)
                if best_slot == NONE or cost < best_cost:
                    best_cost = cost
                    best_slot = slot
            visit = chain.state.visit_next[visit]

    if best_slot != NONE:
        plan_if_better(chain, order, best_slot)


@kernel
def _join(chain: Chain, line: int, centre: int, excluded: int) -> bool:
    """Add a pick to a visit that is planned already."""
    state = chain.state
    near = slots_near(chain, centre, centre, JOINING_REACH)

    best_cost = DEAREST_JOIN
    best_bin = NONE
    best_slot = NONE
    for source in bins_for(chain, line):
        visit = state.pod_first_visit[chain.demand.bin_pod[source]]
        while visit != NONE:
            slot = chain.constants.visit_slot[visit]
            is_near = near.start <= slot < near.stop
            if is_near and _may_use(chain, source, excluded) and can_give_more(chain, visit):
                cost = _pick_cost(chain, line, slot, centre, chain.warehouse.pick_work)
                if cost < best_cost:
                    best_cost = cost
                    best_bin = source
                    best_slot = slot
            visit = state.visit_next[visit]

    if best_bin == NONE:
        return False
    _pick_what_fits(chain, line, best_bin, best_slot, 0)
    return True


@kernel
def _switch(chain: Chain, line: int, centre: int, excluded: int) -> bool:
    """Replace a visit that has one pick by that of a pod which can supply this line too."""
    if not happens(chain.random_state, chain.tuning.switch_chance):
        return False
    state = chain.state
    bin_pod = chain.demand.bin_pod
    _note_pods_for_line(chain, line, excluded)

    best_cost = DEAREST_SWITCH
    best_pick = NONE
    best_bin = NONE
    best_slot = NONE
    for slot in slots_near(chain, centre, centre, SWITCHING_REACH):
        for visit in visits_in(chain, slot):
            pick = state.visit_first_pick[visit]
            has_one_pick = pick != NONE and state.pick_next[pick] == NONE
            if not (has_one_pick and can_give_more(chain, visit)):
                continue
            for source in bins_for(chain, chain.constants.pick_line[pick]):
                pod = bin_pod[source]
                if chain.scratch.noted_pods.holds[pod] and _can_take_over(chain, source, pick):
                    cost = _pick_cost(chain, line, slot, centre, chain.warehouse.pick_work)
                    if cost < best_cost and has_time_for(chain, pod, slot):
                        best_cost = cost
                        best_pick = pick
                        best_bin = source
                        best_slot = slot
    if best_pick == NONE:
        return False

    units = state.pick_units[best_pick]
    remove_pick(chain, best_pick)
    add_pick(chain, chain.constants.pick_line[best_pick], best_bin, best_slot, units)
    _pick_what_fits(chain, line, chain.scratch.pod_bin[bin_pod[best_bin]], best_slot, 0)
    return True


@inlined
def _note_pods_for_line(chain: Chain, line: int, excluded: int) -> None:
    """Note the pods that have units left for a line, and the bin in which each has them."""
    scratch = chain.scratch
    clear(scratch.noted_pods)
    for source in bins_for(chain, line):
        if _may_use(chain, source, excluded):
            pod = chain.demand.bin_pod[source]
            include(scratch.noted_pods, pod)
            scratch.pod_bin[pod] = source


@inlined
def _can_take_over(chain: Chain, source: int, pick: int) -> bool:
    """Whether a noted pod's bin has a pick's units, and one more if the new line needs it too."""
    is_shared = chain.scratch.pod_bin[chain.demand.bin_pod[source]] == source
    return bool(chain.state.bin_left[source] >= chain.state.pick_units[pick] + is_shared)


@kernel
def _call(chain: Chain, line: int, centre: int, excluded: int) -> bool:
    """Plan a new visit: first its slot, and then a pod that can be there."""
    slot = _choose_slot(chain, line, centre)
    if slot == NONE:
        return False
    source = _choose_bin(chain, line, slot, excluded)
    if source == NONE:
        return False
    _pick_what_fits(chain, line, source, slot, chain.warehouse.visit_work)
    return True


@inlined
def _choose_slot(chain: Chain, line: int, centre: int) -> int:
    """The cheapest slot for a new visit, or `NONE`."""
    state = chain.state
    order = chain.demand.line_order[line]
    first = centre
    last = centre
    if is_planned(chain, order):
        first = state.order_first_slot[order]
        last = state.order_last_slot[order]
    work = chain.warehouse.pick_work + chain.warehouse.visit_work

    best_cost = FORBIDDEN / 2
    best_slot = NONE
    for slot in slots_near(chain, first, last, CALLING_REACH):
        if state.slot_room[slot] - work >= chain.constants.least_room:
            cost = _pick_cost(chain, line, slot, centre, work)
            if cost < best_cost and free_visit(chain, slot) != NONE:
                best_cost = cost
                best_slot = slot
    return best_slot


@inlined
def _choose_bin(chain: Chain, line: int, slot: int, excluded: int) -> int:
    """The line's bin on the pod that promises most for further picks, or `NONE`."""
    tuning = chain.tuning
    constants = chain.constants
    _note_pods_for_other_lines(chain, line)

    best_value = 0.0
    best_bin = NONE
    for source in bins_for(chain, line):
        if _may_use(chain, source, excluded):
            pod = chain.demand.bin_pod[source]
            blocking = blocking_of(chain, pod, constants.slot_station[slot])
            value = uniform(chain.random_state)
            value += tuning.same_order_bonus * chain.scratch.noted_pods.holds[pod]
            value += tuning.appeal_weight * constants.pod_appeal[pod]
            value -= tuning.blocking_weight / PERCENT * blocking
            if (best_bin == NONE or value > best_value) and has_time_for(chain, pod, slot):
                best_value = value
                best_bin = source
    return best_bin


@inlined
def _note_pods_for_other_lines(chain: Chain, line: int) -> None:
    """Note the pods that hold the SKU of another line that the same order lacks."""
    clear(chain.scratch.noted_pods)
    for other in lines_of(chain, chain.demand.line_order[line]):
        if other != line and chain.state.line_missing[other]:
            for source in bins_for(chain, other):
                include(chain.scratch.noted_pods, chain.demand.bin_pod[source])


@inlined
def _may_use(chain: Chain, source: int, excluded: int) -> bool:
    return bool(source != excluded and chain.state.bin_left[source] != 0)


@inlined
def _pick_cost(chain: Chain, line: int, slot: int, centre: int, work: int) -> float:
    """What a pick that adds so much `work` to a slot would cost, with noise."""
    order = chain.demand.line_order[line]
    cost = span_cost(chain, order, slot, centre)
    cost += terms_cost(chain, order, slot)
    cost += overload_cost(chain, slot, work)
    return cost + chain.tuning.noise * uniform(chain.random_state)


@inlined
def _pick_what_fits(chain: Chain, line: int, source: int, slot: int, visit_work: int) -> None:
    """Pick as many units as fit, and at least one. `visit_work` is 0 unless the visit is new."""
    pick_work = chain.warehouse.pick_work
    units = min(chain.state.line_missing[line], chain.state.bin_left[source])
    room = max(chain.state.slot_room[slot] - visit_work, pick_work)
    if units * pick_work > room:
        units = room // pick_work
    add_pick(chain, line, source, slot, units)
