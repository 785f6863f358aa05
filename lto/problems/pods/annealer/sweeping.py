"""Planning a long order period by period, within every limit.

Among its hundreds of picks, the usual insertion would nearly always meet one that fails. A *sweep*
walks along one station's slots instead, fills the room of each from the pods that give most, and
routes each pod at once, so that one without a route can be passed over.
"""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.journal import checkpoint, undo
from lto.annealing.random_numbers import uniform
from lto.annealing.sets import clear, include
from lto.arrays import NONE
from lto.problems.pods.annealer.lookups import (
    bins_for,
    blocking_of,
    find_visit,
    free_visit,
    is_planned,
    lines_of,
    may_go_to,
    open_limit_at,
    slot_of,
    station_count,
)
from lto.problems.pods.annealer.picks import add_pick
from lto.problems.pods.annealer.state import Chain
from lto.problems.pods.annealer.tally import PERCENT
from lto.problems.pods.annealer.traffic import NO_CROWDING
from lto.problems.pods.annealer.trips import has_time_for, mend_routes

# So many sweeps are tried for an order, and so many pods may fail to find a route to a slot.
STATION_TRIES = 3
POD_TRIES = 4
# A pod's bonus for having much to give is below 1. With so many full visits to give, it is half.
HALF_BONUS_VISITS = 5.0


@kernel
def sweep_early(chain: Chain, order: int) -> bool:
    """Sweep a waiting order in, from about the earliest period in which a station is free."""
    for attempt in range(STATION_TRIES):
        # The first attempt only breaks ties by chance. Later ones may take any station.
        noise = 1 + attempt * chain.last_period

        best_period = 0.0
        best_slot = NONE
        for station in range(station_count(chain)):
            period = _first_free_period(chain, order, station)
            noisy_period = period + uniform(chain.random_state) * noise
            is_possible = period != NONE and may_go_to(chain, order, station)
            if is_possible and (best_slot == NONE or noisy_period < best_period):
                best_period = noisy_period
                best_slot = slot_of(chain, station, period)

        if best_slot == NONE:
            return False
        if sweep(chain, order, best_slot):
            return True
    return False


@kernel
def sweep(chain: Chain, order: int, first_slot: int) -> bool:
    """Plan a waiting order in a station's room from a slot on. If that fails, nothing changes."""
    state = chain.state
    before = checkpoint(chain.journal)
    open_limit = open_limit_at(chain, first_slot)
    later_periods = chain.last_period - chain.constants.slot_period[first_slot]
    slots = range(first_slot, first_slot + later_periods + 1)

    room_ahead = 0.0
    for slot in slots:
        room_ahead += _room_for_picks(chain, slot)

    missing = chain.demand.order_units[order]
    for slot in slots:
        if room_ahead < float(missing) * chain.warehouse.pick_work:
            break
        room_ahead -= _room_for_picks(chain, slot)

        # The order doesn't begin where it couldn't stay open, unless it can't anywhere.
        if state.slot_open[slot] < open_limit or is_planned(chain, order) or open_limit == 0:
            missing -= _fill_slot(chain, order, slot)
        if missing == 0:
            return True
        if state.slot_open[slot] >= open_limit and is_planned(chain, order):
            break

    undo(chain.journal, before)
    return False


@inlined
def _room_for_picks(chain: Chain, slot: int) -> int:
    """What is left of a slot's room after the work of a new visit itself."""
    return int(max(0, chain.state.slot_room[slot] - chain.warehouse.visit_work))


@inlined
def _first_free_period(chain: Chain, order: int, station: int) -> int:
    """The first in which the station is over half idle and has no open order, or `NONE`."""
    earliest = max(chain.constants.first_arrival[station], chain.demand.order_release[order])
    for period in range(earliest, chain.last_period + 1):
        slot = slot_of(chain, station, period)
        is_idle = 2 * chain.state.slot_room[slot] > chain.warehouse.period_work
        if is_idle and chain.state.slot_open[slot] == 0:
            return period
    return NONE


@kernel
def _fill_slot(chain: Chain, order: int, slot: int) -> int:
    """Pick as much of an order as fits into a slot, and return the units."""
    picked = 0
    tries = POD_TRIES
    _note_supplies(chain, order)
    while tries and chain.state.slot_room[slot] >= chain.warehouse.pick_work:
        pod = _best_pod(chain, slot)
        if pod == NONE:
            break

        before = checkpoint(chain.journal)
        units = _pick_from(chain, order, pod, slot)
        if mend_routes(chain, NO_CROWDING):
            picked += units
            _note_supplies(chain, order)
        else:
            undo(chain.journal, before)
            chain.scratch.pod_supply[pod] = 0
            tries -= 1
        clear(chain.scratch.changed_pods)
    return picked


@kernel
def _note_supplies(chain: Chain, order: int) -> None:
    """Note the pods that hold a SKU which the order lacks, and how many units each could give."""
    state = chain.state
    scratch = chain.scratch
    clear(scratch.noted_pods)
    for line in lines_of(chain, order):
        if not state.line_missing[line]:
            continue
        for source in bins_for(chain, line):
            pod = chain.demand.bin_pod[source]
            so_far = scratch.pod_supply[pod] if scratch.noted_pods.holds[pod] else 0
            scratch.pod_supply[pod] = so_far + min(state.line_missing[line], state.bin_left[source])
            include(scratch.noted_pods, pod)


@inlined
def _best_pod(chain: Chain, slot: int) -> int:
    """The noted pod that gives most units in this slot, or `NONE`.

    Among equals it is a near pod, or one with much to give, which will need many trips.
    """
    pods = chain.scratch.noted_pods
    station = chain.constants.slot_station[slot]
    has_free_visit = free_visit(chain, slot) != NONE

    best_value = 0.0
    best_pod = NONE
    for at in range(pods.size[0]):
        pod = pods.items[at]
        is_here = find_visit(chain, slot, pod) != NONE
        supply = chain.scratch.pod_supply[pod]
        units = min(supply, _units_that_fit(chain, slot, is_here))

        supply_bonus = supply / (supply + HALF_BONUS_VISITS * chain.constants.full_visit_units)
        value = units + is_here + supply_bonus
        value -= blocking_of(chain, pod, station) / PERCENT
        value += chain.tuning.noise * uniform(chain.random_state)

        is_better = units > 0 and (best_pod == NONE or value > best_value)
        if is_better and (is_here or (has_free_visit and has_time_for(chain, pod, slot))):
            best_value = value
            best_pod = pod
    return best_pod


@inlined
def _units_that_fit(chain: Chain, slot: int, is_here: bool) -> int:
    """Without overload, from a pod that `is_here` already or that needs a new visit."""
    room = chain.state.slot_room[slot] - (0 if is_here else chain.warehouse.visit_work)
    if room < 0:
        return 0
    if not chain.warehouse.pick_work:
        return chain.constants.full_visit_units
    return int(room // chain.warehouse.pick_work)


@inlined
def _pick_from(chain: Chain, order: int, pod: int, slot: int) -> int:
    """Pick all that a pod has for an order, as far as it fits into a slot. Returns the units."""
    state = chain.state
    is_here = find_visit(chain, slot, pod) != NONE
    most_units = _units_that_fit(chain, slot, is_here)

    picked = 0
    for line in lines_of(chain, order):
        for source in bins_for(chain, line):
            units = min(state.line_missing[line], state.bin_left[source], most_units - picked)
            if units and chain.demand.bin_pod[source] == pod:
                add_pick(chain, line, source, slot, units)
                picked += units
    return picked
