"""What a leg takes of the limits: its pod's time, a robot, a place in a queue, and the streets."""

from typing import NamedTuple

from lto.annealing.compiler.kernels import inlined, kernel
from lto.problems.pods.floor.footprints import trace_drive
from lto.problems.pods.indexed.ticks import TICKS, UNLIMITED
from lto.problems.pods.lsns.compact.limits import (
    pod_time_limit,
    queue_limit,
    release,
    robots_limit,
    spare_of,
    traffic_limit,
    use,
)
from lto.problems.pods.lsns.compact.state import Builder
from lto.problems.pods.lsns.site import Site, is_station

# How a leg fits into what is spare. It fits tightly if it leaves no room for a second.
DOES_NOT_FIT = 0
FITS_TIGHTLY = 1
FITS_EASILY = 2
# What `_count` may do in place of adding a variable's uses.
_TEST = -1
_RELEASE = -2


class TimedLeg(NamedTuple):
    """A `Leg` with its `end`: the period of the visit that it leads to, or in which it is home."""

    pod: int
    period: int
    origin: int
    target: int
    end: int


@inlined
def planned_leg(site: Site, leg: int) -> TimedLeg:
    """A row of the plan's legs."""
    legs = site.plan.legs
    pod = legs.pod[leg]
    if is_station(legs.target[leg]):
        end = legs.period[leg + 1]
    else:
        end = legs.period[leg] + site.warehouse.home_travel[pod, legs.origin[leg]]
    return TimedLeg(pod, legs.period[leg], legs.origin[leg], legs.target[leg], end)


@inlined
def _arrival_of(site: Site, leg: TimedLeg) -> int:
    """The period in which a leg gets to its target, where the pod may still have to queue."""
    if is_station(leg.origin) and is_station(leg.target):
        return int(leg.period + site.warehouse.hop_travel[leg.origin, leg.target])
    return int(leg.period + site.warehouse.home_travel[leg.pod, max(leg.origin, leg.target)])


@inlined
def fit_of(builder: Builder, leg: TimedLeg) -> int:
    """How a leg fits beside the part of the plan that stays."""
    return _count(builder, leg, _TEST)


@inlined
def release_leg(builder: Builder, leg: TimedLeg) -> None:
    """Give back what a freed leg of the plan has used."""
    _count(builder, leg, _RELEASE)


@inlined
def keep_leg(builder: Builder, leg: TimedLeg) -> None:
    """Keep the time of a leg that stays from the pod's other legs."""
    for period in range(leg.period, min(leg.end, builder.site.warehouse.periods + 1)):
        release(builder, pod_time_limit(builder, leg.pod, period), -1)


@inlined
def use_leg(builder: Builder, leg: TimedLeg, variable: int) -> None:
    """Let a variable take what a leg does."""
    _count(builder, leg, variable)


@kernel
def _count(builder: Builder, leg: TimedLeg, action: int) -> int:
    """Go through a leg's limits. The `action` is a variable that uses them, a test or a release."""
    warehouse = builder.site.warehouse
    after_horizon = warehouse.periods + 1
    fit = FITS_EASILY

    if action != _RELEASE:
        for period in range(leg.period, min(leg.end, after_horizon)):
            if not _take(builder, pod_time_limit(builder, leg.pod, period), 1, action):
                return DOES_NOT_FIT

    if warehouse.robots != UNLIMITED:
        # This counts a pod twice that gets home and leaves again in one period. That is on the safe
        # side, except in a release. So `run` checks the fleet once more.
        end = leg.end if is_station(leg.target) else leg.end + 1
        for period in range(leg.period, min(end, after_horizon)):
            if not _take(builder, robots_limit(builder, period), 1, action):
                return DOES_NOT_FIT

    if is_station(leg.target) and warehouse.queue_limit[leg.target] != UNLIMITED:
        for period in range(_arrival_of(builder.site, leg), leg.end):
            if not _take(builder, queue_limit(builder, leg.target, period), 1, action):
                return DOES_NOT_FIT

    trace = builder.shop.trace
    origin = _intersection_at(builder.site, leg.pod, leg.origin)
    target = _intersection_at(builder.site, leg.pod, leg.target)
    trace_drive(warehouse, trace, origin, target, leg.period)
    for at in range(trace.size[0]):
        limit = traffic_limit(builder, trace.cells[at])
        if not _take(builder, limit, trace.loads[at], action):
            return DOES_NOT_FIT
        if spare_of(builder, limit) < trace.loads[at] + TICKS:
            fit = FITS_TIGHTLY
    return fit


@inlined
def _take(builder: Builder, limit: int, amount: int, action: int) -> bool:
    if action == _TEST:
        return amount <= spare_of(builder, limit)
    if action == _RELEASE:
        release(builder, limit, amount)
    else:
        use(builder, limit, action, amount, amount)
    return True


@inlined
def _intersection_at(site: Site, pod: int, place: int) -> int:
    if is_station(place):
        return int(site.warehouse.station_intersection[place])
    return int(site.warehouse.pod_intersection[pod])
