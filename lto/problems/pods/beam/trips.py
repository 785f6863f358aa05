"""Bringing a pod to a visit, within the limits on traffic, robots and queues.

Each visit is booked with the drive home that follows it, so the draft's routes are always whole. A
later visit may turn that drive into a *hop*, straight to its own station.
"""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.journal import add, checkpoint, put, undo
from lto.arrays import NONE
from lto.problems.pods.beam.state import Beam
from lto.problems.pods.floor.footprints import trace_drive

# In place of the period in which a pod leaves home.
HOP = -2
# The most periods for which a pod queues. It comes early to dodge traffic.
LONGEST_WAIT = 10
# In `Draft.pod_out`, where a trip that was settled before the search has a 1.
_ON_OWN_TRIP = 2


@inlined
def slot_of(beam: Beam, station: int, period: int) -> int:
    """The number of a station's period."""
    return station * (beam.warehouse.periods + 1) + period


@inlined
def could_come(beam: Beam, pod: int, station: int, period: int) -> bool:
    """Whether a pod has the time for a visit, on empty streets."""
    travel = beam.warehouse.home_travel[pod, station]
    if period >= travel and _is_at_home(beam, pod, period - travel, period + travel):
        return True
    return _hop_departure(beam, pod, station, period) != NONE


@kernel
def book_any_way(beam: Beam, pod: int, station: int, period: int) -> int:
    """Book a visit by a hop, or else from home near the usual time. Returns how, or `NONE`."""
    if book(beam, pod, station, period, HOP):
        return HOP
    just_in_time = period - beam.warehouse.home_travel[pod, station]
    if just_in_time < 0 or not _has_way_home(beam, pod, station, period):
        return NONE
    earliest = max(0, just_in_time - LONGEST_WAIT)
    usual = max(earliest, just_in_time - beam.constants.usual_wait)
    for departure in range(usual, earliest - 1, -1):
        if book(beam, pod, station, period, departure):
            return departure
    for departure in range(usual + 1, just_in_time + 1):
        if book(beam, pod, station, period, departure):
            return departure
    return NONE


@kernel
def book(beam: Beam, pod: int, station: int, period: int, departure: int) -> bool:
    """Book a visit for which the pod leaves home at `departure`. If that fails, nothing changes."""
    before = checkpoint(beam.journal)
    if departure == HOP:
        has_come = _hop(beam, pod, station, period)
    else:
        has_come = _fetch(beam, pod, station, period, departure)

    home = beam.warehouse.pod_intersection[pod]
    if not (has_come and _drive(beam, _intersection_of(beam, station), home, period, 1)):
        undo(beam.journal, before)
        return False
    put(beam.journal, beam.draft.last_stop, _moment(beam, pod, period), station)
    return True


@inlined
def _has_way_home(beam: Beam, pod: int, station: int, period: int) -> bool:
    """If not, it is no use to try one way of coming after another."""
    before = checkpoint(beam.journal)
    home = beam.warehouse.pod_intersection[pod]
    fits = _drive(beam, _intersection_of(beam, station), home, period, 1)
    undo(beam.journal, before)
    return fits


@inlined
def _hop(beam: Beam, pod: int, station: int, period: int) -> bool:
    departure = _hop_departure(beam, pod, station, period)
    if departure == NONE:
        return False
    warehouse = beam.warehouse
    previous = beam.draft.last_stop[_moment(beam, pod, departure)]
    origin = _intersection_of(beam, previous)

    put(beam.journal, beam.draft.last_stop, _moment(beam, pod, departure), NONE)
    _drive(beam, origin, warehouse.pod_intersection[pod], departure, -1)
    return (
        _stay_out(beam, pod, departure, period + warehouse.home_travel[pod, station])
        and _queue(beam, station, departure + warehouse.hop_travel[previous, station], period)
        and _drive(beam, origin, _intersection_of(beam, station), departure, 1)
    )


@inlined
def _fetch(beam: Beam, pod: int, station: int, period: int, departure: int) -> bool:
    travel = beam.warehouse.home_travel[pod, station]
    home = beam.warehouse.pod_intersection[pod]
    return (
        _is_at_home(beam, pod, departure, period + travel)
        and _stay_out(beam, pod, departure, period + travel)
        and _queue(beam, station, departure + travel, period)
        and _drive(beam, home, _intersection_of(beam, station), departure, 1)
    )


@kernel
def _hop_departure(beam: Beam, pod: int, station: int, period: int) -> int:
    """The period of the last stop of a trip that could go on to this visit, or `NONE`."""
    warehouse = beam.warehouse
    if not warehouse.multi_stop:
        return NONE

    earliest = max(0, period - beam.constants.longest_hop - LONGEST_WAIT)
    for departure in range(period - 1, earliest - 1, -1):
        previous = beam.draft.last_stop[_moment(beam, pod, departure)]
        if previous == NONE:
            continue
        wait = period - departure - warehouse.hop_travel[previous, station]
        was_back = departure + warehouse.home_travel[pod, previous]
        back = period + warehouse.home_travel[pod, station]
        is_in_time = previous != station and 0 <= wait <= LONGEST_WAIT
        return departure if is_in_time and _is_at_home(beam, pod, was_back, back) else NONE
    return NONE


@inlined
def _is_at_home(beam: Beam, pod: int, start: int, end: int) -> bool:
    """Whether no trip has a pod out at the end of a period from `start` up to `end`."""
    for period in range(start, min(end, beam.warehouse.periods + 1)):
        if beam.draft.pod_out[_moment(beam, pod, period)]:
            return False
    return True


@inlined
def _moment(beam: Beam, pod: int, period: int) -> int:
    """The number of a pod's period."""
    return pod * (beam.warehouse.periods + 1) + period


@inlined
def _intersection_of(beam: Beam, station: int) -> int:
    return int(beam.warehouse.station_intersection[station])


@kernel
def _stay_out(beam: Beam, pod: int, departure: int, back: int) -> bool:
    """Keep a pod out, with a robot, until it is `back`. False if the robots run out."""
    draft = beam.draft
    # A pod has its robot in a period if it is out at the end of that one or the one before.
    # It shares none with a settled trip, as the methods that take this plan over would count two.
    was_out = departure > 0 and draft.pod_out[_moment(beam, pod, departure - 1)] == _ON_OWN_TRIP
    for period in range(departure, min(back, beam.warehouse.periods) + 1):
        is_out = draft.pod_out[_moment(beam, pod, period)] == _ON_OWN_TRIP
        if not (was_out or is_out):
            add(beam.journal, draft.away, period, 1)
            if draft.away[period] > beam.warehouse.robots:
                return False
        if period < back and not is_out:
            add(beam.journal, draft.worth, 0, -beam.constants.out_price[pod])
            put(beam.journal, draft.pod_out, _moment(beam, pod, period), _ON_OWN_TRIP)
        was_out = is_out
    return True


@kernel
def _queue(beam: Beam, station: int, arrival: int, visit: int) -> bool:
    """Let a pod wait from its arrival until its visit. False if the queue overflows."""
    for period in range(arrival, visit):
        slot = slot_of(beam, station, period)
        add(beam.journal, beam.draft.waiting, slot, 1)
        if beam.draft.waiting[slot] > beam.warehouse.queue_limit[station]:
            return False
    return True


@kernel
def _drive(beam: Beam, origin: int, target: int, period: int, sign: int) -> bool:
    """Add a drive's loads with a `sign` of 1, or remove them with -1. False if they don't fit."""
    trace = beam.scratch.trace
    trace_drive(beam.warehouse, trace, origin, target, period)
    beam.scratch.effort[0] += trace.size[0]
    for at in range(trace.size[0]):
        cell = trace.cells[at]
        add(beam.journal, beam.draft.traffic, cell, sign * trace.loads[at])
        if sign > 0 and beam.draft.traffic[cell] > beam.warehouse.capacity:
            return False
    return True
