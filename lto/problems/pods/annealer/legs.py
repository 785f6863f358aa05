"""Booking a leg: its use of a robot, the station's queue, the streets and a spare place.

Each visit owns two leg numbers. Its *inbound* leg brings the pod, from home or from another
station. Its *homebound* leg takes the pod to storage, and is unused if the pod goes on to another
station. The ends of a leg are places, as `schedule` numbers them.

Robots and queues (rule 7) are hard limits, which no leg may break. Traffic is a soft one, and
`traffic` explains its `crowding_limit`.
"""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.journal import add, checkpoint, put, undo
from lto.arrays import NONE
from lto.problems.pods.annealer.lookups import slot_of
from lto.problems.pods.annealer.state import LEGS_PER_VISIT, Chain
from lto.problems.pods.annealer.traffic import NO_CROWDING, load_streets
from lto.problems.pods.indexed.schedule import AT_HOME, host_of, is_station
from lto.problems.pods.indexed.ticks import UNLIMITED

_host_of = inlined(host_of)
_is_station = inlined(is_station)


@inlined
def inbound_leg(visit: int) -> int:
    """The leg that brings the visit's pod."""
    return LEGS_PER_VISIT * visit


@inlined
def homebound_leg(visit: int) -> int:
    """The leg that takes the visit's pod to storage."""
    return LEGS_PER_VISIT * visit + 1


@inlined
def visit_of_leg(leg: int) -> int:
    """The visit that owns a leg."""
    return leg // LEGS_PER_VISIT


@kernel
def book_leg(
    chain: Chain, pod: int, leg: int, origin: int, target: int, period: int, crowding_limit: int
) -> bool:
    """Add a leg that leaves in `period` to the end of the pod's route.

    False if it would break a limit. The plan is then unchanged, and the leg's visit is noted in
    `Scratch.stuck_visit`.
    """
    journal = chain.journal
    state = chain.state
    before = checkpoint(journal)

    # A pod that gets home and leaves again in one period needs one robot in it, not two.
    previous = state.pod_last_leg[pod]
    first_uncounted = 0 if previous == NONE else leg_end(chain, pod, previous) + 1

    put(journal, state.leg_origin, leg, origin)
    put(journal, state.leg_target, leg, target)
    put(journal, state.leg_period, leg, period)
    put(journal, state.leg_away_from, leg, max(period, first_uncounted))
    put(journal, state.leg_previous, leg, previous)
    put(journal, state.pod_last_leg, pod, leg)
    if _count_leg(chain, pod, leg, 1, crowding_limit):
        return True

    undo(journal, before)
    chain.scratch.stuck_visit[0] = visit_of_leg(leg)
    return False


@kernel
def cancel_route(chain: Chain, pod: int) -> None:
    """Take back all of a pod's legs. Its visits stay."""
    leg = chain.state.pod_last_leg[pod]
    while leg != NONE:
        _count_leg(chain, pod, leg, -1, NO_CROWDING)
        leg = chain.state.leg_previous[leg]
    put(chain.journal, chain.state.pod_last_leg, pod, NONE)


@inlined
def is_on_settled_trip(chain: Chain, pod: int, start: int, end: int) -> bool:
    """Whether a trip that is fixed already has the pod out in a period from `start` up to `end`."""
    if chain.constants.has_settled_trips:
        for period in range(start, min(end, chain.warehouse.periods + 1)):
            if chain.constants.pod_out[pod, period]:
                return True
    return False


@inlined
def leg_end(chain: Chain, pod: int, leg: int) -> int:
    """The period of the visit that a leg leads to, or the one in which it gets to storage."""
    if not _is_station(chain.state.leg_target[leg]):
        return _arrival(chain, pod, leg)
    return int(chain.constants.visit_period[visit_of_leg(leg)])


@inlined
def _arrival(chain: Chain, pod: int, leg: int) -> int:
    """The period in which a leg gets to its target, where the pod may still have to queue."""
    state = chain.state
    periods = _travel_periods(chain, pod, state.leg_origin[leg], state.leg_target[leg])
    return int(state.leg_period[leg] + periods)


@inlined
def _travel_periods(chain: Chain, pod: int, origin: int, target: int) -> int:
    # At least one end is a station, and stations have higher numbers than places in storage.
    station = max(origin, target)
    other_end = min(origin, target)
    if _is_station(other_end):
        return int(chain.warehouse.hop_travel[origin, target])
    return int(chain.warehouse.home_travel[_host_of(pod, other_end), station])


@kernel
def _count_leg(chain: Chain, pod: int, leg: int, sign: int, crowding_limit: int) -> bool:
    """Add what a leg uses with a `sign` of 1, or remove it with -1. Stops at the first excess."""
    state = chain.state
    end = leg_end(chain, pod, leg)
    target = state.leg_target[leg]
    if is_on_settled_trip(chain, pod, state.leg_period[leg], end):
        return False

    takes_spare_place = target < AT_HOME
    if takes_spare_place:
        add(chain.journal, state.spare_places, _host_of(pod, target), -sign)

    if not _count_robot(chain, leg, end, sign):
        return False
    if not _count_queueing(chain, target, _arrival(chain, pod, leg), end, sign):
        return False

    if chain.warehouse.capacity == UNLIMITED:
        return True
    from_intersection = _intersection_at(chain, pod, state.leg_origin[leg])
    to_intersection = _intersection_at(chain, pod, target)
    return load_streets(
        chain, from_intersection, to_intersection, state.leg_period[leg], sign, crowding_limit
    )


@inlined
def _count_robot(chain: Chain, leg: int, end: int, sign: int) -> bool:
    """Count the leg's pod as away through the period `end`. False if the robots run out."""
    state = chain.state
    warehouse = chain.warehouse
    if warehouse.robots != UNLIMITED:
        for period in range(state.leg_away_from[leg], min(end, warehouse.periods) + 1):
            add(chain.journal, state.pods_away, period, sign)
            if state.pods_away[period] > warehouse.robots:
                return False
    return True


@inlined
def _count_queueing(chain: Chain, station: int, arrival: int, end: int, sign: int) -> bool:
    """Count a pod as queueing from `arrival` up to `end`. False if the queue overflows.

    For a leg to storage the two periods are equal, so `station` isn't read.
    """
    for period in range(arrival, end):
        slot = slot_of(chain, station, period)
        add(chain.journal, chain.state.slot_waiting, slot, sign)
        if chain.state.slot_waiting[slot] > chain.warehouse.queue_limit[station]:
            return False
    return True


@inlined
def _intersection_at(chain: Chain, pod: int, place: int) -> int:
    if _is_station(place):
        return int(chain.warehouse.station_intersection[place])
    return int(chain.warehouse.pod_intersection[_host_of(pod, place)])
