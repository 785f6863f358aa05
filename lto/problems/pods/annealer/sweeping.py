"""Planning a long order period by period, within every limit.

Among its hundreds of picks, the usual insertion would nearly always meet one that fails.
"""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.journal import checkpoint, undo
from lto.annealing.random_numbers import uniform
from lto.annealing.sets import clear, include
from lto.arrays import NONE
from lto.problems.pods.annealer.picking import add_pick
from lto.problems.pods.annealer.reading import (
    bins_for,
    find_visit,
    is_planned,
    lines_of,
    may_go_to,
    slot_of,
)
from lto.problems.pods.annealer.routing import has_time_for, mend_routes
from lto.problems.pods.annealer.state import PERCENT, Chain

STATION_TRIES, POD_TRIES = 3, 4


@kernel
def seat(chain: Chain, order: int) -> bool:
    """Sweep from about the earliest period in which a station is free."""
    for attempt in range(STATION_TRIES):
        best_period, best = 0.0, NONE
        for station in range(len(chain.floor.open_limit)):
            period = _first_free_period(chain, order, station)
            blurred = period + uniform(chain.random_state) * (1 + attempt * chain.last_period)
            is_possible = period != NONE and may_go_to(chain, order, station)
            if is_possible and (best == NONE or blurred < best_period):
                best_period, best = blurred, slot_of(chain, station, period)
        if best == NONE:
            return False
        if sweep(chain, order, best):
            return True
    return False


@kernel
def sweep(chain: Chain, order: int, first: int) -> bool:
    """Fill the idle time of a station from a slot on. Changes nothing if that is too little."""
    work, start = chain.work, checkpoint(chain.journal)
    limit = chain.floor.open_limit[chain.lookup.slot_station[first]]
    slots = range(first, first - chain.lookup.slot_period[first] + chain.last_period + 1)
    missing, idle = chain.demand.order_units[order], 0.0
    for slot in slots:
        idle += max(0, work.slot_room[slot] - chain.floor.visit_work)
    for slot in slots:
        if idle < float(missing) * chain.floor.pick_work:
            break
        idle -= max(0, work.slot_room[slot] - chain.floor.visit_work)
        if work.slot_open[slot] < limit or is_planned(chain, order) or limit == 0:
            missing -= _fill(chain, order, slot)
        if missing == 0:
            return True
        if work.slot_open[slot] >= limit and is_planned(chain, order):
            break
    undo(chain.journal, start)
    return False


@inlined
def _first_free_period(chain: Chain, order: int, station: int) -> int:
    nearest = chain.lookup.first_arrival[station]
    for period in range(max(nearest, chain.demand.order_release[order]), chain.last_period + 1):
        slot = slot_of(chain, station, period)
        is_idle = 2 * chain.work.slot_room[slot] > chain.floor.period_work
        if is_idle and chain.work.slot_open[slot] == 0:
            return period
    return NONE


@kernel
def _fill(chain: Chain, order: int, slot: int) -> int:
    """Returns the units that it picked."""
    picked, tries = 0, POD_TRIES
    _note_supplies(chain, order)
    while tries and chain.work.slot_room[slot] >= chain.floor.pick_work:
        pod = _best_pod(chain, slot)
        if pod == NONE:
            break
        start = checkpoint(chain.journal)
        units = _pick_from(chain, order, pod, slot)
        if mend_routes(chain, NONE):
            picked += units
            _note_supplies(chain, order)
        else:
            undo(chain.journal, start)
            chain.pod_supply[pod], tries = 0, tries - 1
        clear(chain.moved_pods)
    return picked


@kernel
def _note_supplies(chain: Chain, order: int) -> None:
    work = chain.work
    clear(chain.noted_pods)
    for line in lines_of(chain, order):
        for source in bins_for(chain, line) if work.line_missing[line] else range(0):
            pod = chain.demand.bin_pod[source]
            so_far = chain.pod_supply[pod] if chain.noted_pods.holds[pod] else 0
            chain.pod_supply[pod] = so_far + min(work.line_missing[line], work.bin_left[source])
            include(chain.noted_pods, pod)


@inlined
def _best_pod(chain: Chain, slot: int) -> int:
    """The most units now. Then a near pod, or one with much to give, which needs many trips."""
    best_value, best, station = 0.0, NONE, chain.lookup.slot_station[slot]
    has_free_visit = find_visit(chain, slot, NONE) != NONE
    for at in range(chain.noted_pods.size[0]):
        pod = chain.noted_pods.items[at]
        is_here, supply = find_visit(chain, slot, pod) != NONE, chain.pod_supply[pod]
        units = min(supply, _fitting(chain, slot, is_here))
        value = units + is_here + supply / (supply + 5.0 * chain.lookup.full_visit)
        value -= chain.lookup.blocking[station, chain.floor.pod_corner[pod]] / PERCENT
        value += chain.tuning.noise * uniform(chain.random_state)
        is_better = units > 0 and (best == NONE or value > best_value)
        if is_better and (is_here or (has_free_visit and has_time_for(chain, pod, slot))):
            best_value, best = value, pod
    return best


@inlined
def _fitting(chain: Chain, slot: int, is_here: bool) -> int:
    room = chain.work.slot_room[slot] - (0 if is_here else chain.floor.visit_work)
    if room < 0:
        return 0
    return int(room // chain.floor.pick_work if chain.floor.pick_work else chain.lookup.full_visit)


@inlined
def _pick_from(chain: Chain, order: int, pod: int, slot: int) -> int:
    work, picked = chain.work, 0
    most = _fitting(chain, slot, find_visit(chain, slot, pod) != NONE)
    for line in lines_of(chain, order):
        for source in bins_for(chain, line):
            units = min(work.line_missing[line], work.bin_left[source], most - picked)
            if units and chain.demand.bin_pod[source] == pod:
                add_pick(chain, line, source, slot, units)
                picked += units
    return picked
