"""Booking a leg: its use of robots, queue, streets and spare places."""

from math import ceil

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.journal import add, checkpoint, put, undo
from lto.arrays import NONE
from lto.problems.pods.annealer.reading import slot_of
from lto.problems.pods.annealer.state import CROWDING, PERCENT, Chain
from lto.problems.pods.indexed import ROUNDING_NOISE, TICKS, UNLIMITED
from lto.problems.pods.instance import TOLERANCE
from lto.problems.pods.schedule import AT_HOME, host_of, is_station

# In percent of a pod. However little a crossing is over its capacity, a whole trip has to go.
LEAST_CROWDING = 50

_host_of, _is_station = inlined(host_of), inlined(is_station)


@inlined
def inbound_leg(visit: int) -> int:
    return 2 * visit


@inlined
def homebound_leg(visit: int) -> int:
    return 2 * visit + 1


@kernel
def book(
    chain: Chain, pod: int, leg: int, origin: int, target: int, period: int, most: int
) -> bool:
    """Add a leg to the end of the pod's route, unless it breaks a limit."""
    journal, routes = chain.journal, chain.routes
    start, previous = checkpoint(journal), routes.pod_leg[pod]
    # A pod that gets home and leaves again in one period needs one robot in it, not two.
    counted_until = -1 if previous == NONE else leg_end(chain, pod, previous)
    put(journal, routes.leg_origin, leg, origin)
    put(journal, routes.leg_target, leg, target)
    put(journal, routes.leg_period, leg, period)
    put(journal, routes.leg_away_from, leg, max(period, counted_until + 1))
    put(journal, routes.leg_next, leg, previous)
    put(journal, routes.pod_leg, pod, leg)
    if _occupy(chain, pod, leg, 1, most):
        return True
    undo(journal, start)
    chain.stuck_visit[0] = leg // 2
    return False


@kernel
def cancel_route(chain: Chain, pod: int) -> None:
    leg = chain.routes.pod_leg[pod]
    while leg != NONE:
        _occupy(chain, pod, leg, -1, NONE)
        leg = chain.routes.leg_next[leg]
    put(chain.journal, chain.routes.pod_leg, pod, NONE)


@inlined
def is_taken(chain: Chain, pod: int, start: int, end: int) -> bool:
    """Whether a settled trip has the pod out in any of these periods."""
    if chain.lookup.has_settled_trips:
        for period in range(start, min(end, chain.floor.periods + 1)):
            if chain.lookup.pod_out[pod, period]:
                return True
    return False


@inlined
def leg_end(chain: Chain, pod: int, leg: int) -> int:
    """The period of the visit that a leg leads to, or the one in which it gets home."""
    if not _is_station(chain.routes.leg_target[leg]):
        return _arrival(chain, pod, leg)
    return int(chain.lookup.visit_period[leg // 2])


@inlined
def _arrival(chain: Chain, pod: int, leg: int) -> int:
    routes = chain.routes
    duration = _travel(chain, pod, routes.leg_origin[leg], routes.leg_target[leg])
    return int(routes.leg_period[leg] + duration)


@inlined
def _travel(chain: Chain, pod: int, origin: int, target: int) -> int:
    place, station = min(origin, target), max(origin, target)
    if _is_station(place):
        return int(chain.floor.hop_travel[origin, target])
    return int(chain.floor.home_travel[_host_of(pod, place), station])


@kernel
def _occupy(chain: Chain, pod: int, leg: int, sign: int, most: int) -> bool:
    """Add or remove a leg's use of robots, queue and streets. Stops at the first excess."""
    journal, routes, floor = chain.journal, chain.routes, chain.floor
    end, target = leg_end(chain, pod, leg), routes.leg_target[leg]
    if is_taken(chain, pod, routes.leg_period[leg], end):
        return False
    if target < AT_HOME:
        add(journal, routes.spare_places, _host_of(pod, target), -sign)
    if floor.robots != UNLIMITED:
        for period in range(routes.leg_away_from[leg], min(end, floor.periods) + 1):
            add(journal, routes.away, period, sign)
            if routes.away[period] > floor.robots:
                return False
    for period in range(_arrival(chain, pod, leg), end):
        slot = slot_of(chain, target, period)
        add(journal, routes.slot_waiting, slot, sign)
        if routes.slot_waiting[slot] > floor.queue_limit[target]:
            return False
    if floor.capacity == UNLIMITED:
        return True
    start, finish = _corner(chain, pod, routes.leg_origin[leg]), _corner(chain, pod, target)
    return _load_streets(chain, start, finish, routes.leg_period[leg], sign, most)


@inlined
def _corner(chain: Chain, pod: int, place: int) -> int:
    floor = chain.floor
    return int(
        floor.station_corner[place]
        if _is_station(place)
        else floor.pod_corner[_host_of(pod, place)]
    )


@kernel
def _load_streets(
    chain: Chain, origin: int, target: int, period: int, sign: int, most: int
) -> bool:
    """The loads of `Layout.footprint`, worked out as needed: a table of them outgrows memory."""
    floor, traffic = chain.floor, chain.routes.traffic
    xs, ys, paths = floor.streets_x_m, floor.streets_y_m, floor.paths
    (x0, y0), (x1, y1) = divmod(origin, len(ys)), divmod(target, len(ys))
    start, slots_per_s = (floor.first_period + period) * floor.period_s, 1 / floor.traffic_slot_s
    s_per_m, ticks_per_path = 1 / floor.speed_m_s, TICKS / paths[abs(x1 - x0), abs(y1 - y0)]
    step_x, step_y = 1 if x1 >= x0 else -1, 1 if y1 >= y0 else -1
    columns, rows = abs(x1 - x0), abs(y1 - y0)
    for across in range(columns + 1):
        x = x0 + step_x * across
        for along in range(rows + 1):
            y = y0 + step_y * along
            seconds = (abs(xs[x] - xs[x0]) + abs(ys[y] - ys[y0])) * s_per_m
            slot = int((start + seconds) * slots_per_s + TOLERANCE) - floor.first_slot
            through = paths[across, along] * paths[columns - across, rows - along]
            cell = (slot * len(xs) + x) * len(ys) + y
            before, load = traffic[cell], sign * ceil(through * ticks_per_path - ROUNDING_NOISE)
            put(chain.journal, traffic, cell, before + load)
            if max(before, before + load) > floor.capacity:
                change = _crowding(chain, before + load) - _crowding(chain, before)
                add(chain.journal, chain.work.tally, CROWDING, change)
                if sign > 0 and chain.work.tally[CROWDING] > most:
                    return False
    return True


@inlined
def _crowding(chain: Chain, load: int) -> int:
    excess = load - chain.floor.capacity
    return LEAST_CROWDING + excess // (TICKS // PERCENT) if excess > 0 else 0
