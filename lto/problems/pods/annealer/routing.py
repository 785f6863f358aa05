"""Finding legs for each pod's visits, within the limits on traffic, fleet and queues.

Most steps are rejected for their picks alone, so routes are only mended for those that pass.
"""

from math import ceil

from lto.problems.pods.annealer.reading import slot_of
from lto.problems.pods.annealer.state import CROWDING, PERCENT, Chain
from lto.problems.pods.instance import TOLERANCE
from lto.problems.pods.layout import ROUNDING_NOISE, TICKS, UNLIMITED
from lto.problems.pods.schedule import AT_HOME
from lto.search.kernels import inlined, kernel
from lto.search.workspace import NONE, add, checkpoint, include, put, shuffle, undo

LONGEST_WAIT = 10
# In percent of a pod. However little a crossing is over its capacity, a whole trip has to go.
LEAST_CROWDING = 50


@inlined
def travel(chain: Chain, pod: int, origin: int, target: int) -> int:
    if origin == AT_HOME or target == AT_HOME:
        return int(chain.floor.home_travel[pod, max(origin, target)])
    return int(chain.floor.hop_travel[origin, target])


@kernel
def has_time_for(chain: Chain, pod: int, slot: int) -> bool:
    """Whether the pod could make this visit as well as its others, on empty streets."""
    station, period = chain.lookup.slot_station[slot], chain.lookup.slot_period[slot]
    from_home = chain.floor.home_travel[pod, station]
    if period < from_home or _is_taken(chain, pod, period - from_home, period + from_home):
        return False
    visit = chain.work.pod_visit[pod]
    while visit != NONE:
        other = chain.lookup.visit_station[visit]
        if other != station and chain.floor.multi_stop:
            needed = chain.floor.hop_travel[other, station]
        else:
            needed = chain.floor.home_travel[pod, other] + from_home
        if abs(chain.lookup.visit_period[visit] - period) < needed:
            return False
        visit = chain.work.visit_next[visit]
    return True


@inlined
def _is_taken(chain: Chain, pod: int, start: int, end: int) -> bool:
    """Whether a settled trip has the pod out in any of these periods."""
    if chain.lookup.has_settled_trips:
        for period in range(start, min(end, chain.floor.periods + 1)):
            if chain.lookup.pod_out[pod, period]:
                return True
    return False


@kernel
def mend_routes(chain: Chain, spare_crowding: int) -> bool:
    """Route every pod whose visits changed. False if one finds no route.

    The streets may get so much more crowded, and with `NONE` no route may crowd them at all.
    """
    pods, most = chain.moved_pods, chain.work.tally[CROWDING] + spare_crowding
    shuffle(chain.dice, pods)
    for at in range(pods.size[0]):
        if not _is_routed(chain, pods.items[at]):
            _cancel_route(chain, pods.items[at])
    for at in range(pods.size[0]):
        pod = pods.items[at]
        if chain.routes.pod_leg[pod] != NONE or _route(chain, pod, NONE):
            continue
        may_crowd = spare_crowding != NONE and chain.work.tally[CROWDING] + LEAST_CROWDING <= most
        if not (may_crowd and _route(chain, pod, most)):
            return False
    return True


@kernel
def mend_route(chain: Chain, pod: int) -> bool:
    """Route one pod without crowding, while all others keep their routes."""
    if _is_routed(chain, pod):
        return True
    _cancel_route(chain, pod)
    return _route(chain, pod, NONE)


@kernel
def cancel_if_crowding(chain: Chain, pod: int) -> bool:
    """Take back a pod's route, for `mend_routes` to find another, if that eases the streets."""
    start, before = checkpoint(chain.journal), chain.work.tally[CROWDING]
    if before:
        _cancel_route(chain, pod)
    if chain.work.tally[CROWDING] == before:
        undo(chain.journal, start)
        return False
    include(chain.moved_pods, pod)
    return True


@kernel
def _cancel_route(chain: Chain, pod: int) -> None:
    leg = chain.routes.pod_leg[pod]
    while leg != NONE:
        _occupy(chain, pod, leg, -1, NONE)
        leg = chain.routes.leg_next[leg]
    put(chain.journal, chain.routes.pod_leg, pod, NONE)


@kernel
def book(
    chain: Chain, pod: int, leg: int, origin: int, target: int, period: int, most: int
) -> bool:
    """Add a leg to the end of the pod's route, unless it breaks a limit."""
    journal, routes = chain.journal, chain.routes
    start, previous = checkpoint(journal), routes.pod_leg[pod]
    # A pod that gets home and leaves again in one period needs one robot in it, not two.
    counted_until = -1 if previous == NONE else _leg_end(chain, pod, previous)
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


@inlined
def inbound_leg(visit: int) -> int:
    return 2 * visit


@inlined
def homebound_leg(visit: int) -> int:
    return 2 * visit + 1


@kernel
def _is_routed(chain: Chain, pod: int) -> bool:
    unmatched = 0
    leg = chain.routes.pod_leg[pod]
    while leg != NONE:
        if chain.work.visit_pod[leg // 2] != pod:
            return False
        unmatched -= leg == inbound_leg(leg // 2)
        leg = chain.routes.leg_next[leg]
    visit = chain.work.pod_visit[pod]
    while visit != NONE:
        unmatched += 1
        visit = chain.work.visit_next[visit]
    return unmatched == 0


@kernel
def _route(chain: Chain, pod: int, most: int) -> bool:
    if chain.work.pod_visit[pod] == NONE:
        return True
    start = checkpoint(chain.journal)
    for least_wait in range(LONGEST_WAIT + 1):
        last = _bring(chain, pod, least_wait, most)
        if last != NONE and _send_home(chain, pod, last, most):
            return True
        undo(chain.journal, start)
        # Coming earlier only helps if the pod's own arrival was in the way of its departure.
        own_fault = last != NONE and _send_home(chain, pod, last, most)
        undo(chain.journal, start)
        if not own_fault:
            break
    return False


@kernel
def _bring(chain: Chain, pod: int, least_wait: int, most: int) -> int:
    """Book every leg up to the pod's last visit, and return that visit, or else `NONE`."""
    previous, visit = NONE, chain.work.pod_visit[pod]
    while visit != NONE:
        if not (
            _hop(chain, pod, previous, visit, most)
            or _fetch(chain, previous, visit, least_wait, most)
        ):
            return NONE
        previous, visit = visit, chain.work.visit_next[visit]
    return previous


@kernel
def _hop(chain: Chain, pod: int, previous: int, visit: int, most: int) -> bool:
    """Go straight from one station to the next."""
    if previous == NONE or not chain.floor.multi_stop:
        return False
    stations, periods = chain.lookup.visit_station, chain.lookup.visit_period
    origin, target = stations[previous], stations[visit]
    wait = periods[visit] - periods[previous] - chain.floor.hop_travel[origin, target]
    if origin == target or not 0 <= wait <= LONGEST_WAIT:
        return False
    return book(chain, pod, inbound_leg(visit), origin, target, periods[previous], most)


@kernel
def _fetch(chain: Chain, previous: int, visit: int, least_wait: int, most: int) -> bool:
    """Go home from the previous visit, if there is one, and leave again as late as will do."""
    pod, at_home = chain.work.visit_pod[visit], 0
    if previous != NONE:
        if not _send_home(chain, pod, previous, most):
            return False
        at_home = _leg_end(chain, pod, homebound_leg(previous))
    station, chain.stuck_visit[0] = chain.lookup.visit_station[visit], visit
    latest = chain.lookup.visit_period[visit] - chain.floor.home_travel[pod, station]
    for limit in (NONE, most):
        for period in range(latest - least_wait, max(at_home, latest - LONGEST_WAIT) - 1, -1):
            if book(chain, pod, inbound_leg(visit), AT_HOME, station, period, limit):
                return True
        if most == NONE:
            break
    return False


@kernel
def _send_home(chain: Chain, pod: int, visit: int, most: int) -> bool:
    station, period = chain.lookup.visit_station[visit], chain.lookup.visit_period[visit]
    return book(chain, pod, homebound_leg(visit), station, AT_HOME, period, most)


@inlined
def _arrival(chain: Chain, pod: int, leg: int) -> int:
    routes = chain.routes
    duration = travel(chain, pod, routes.leg_origin[leg], routes.leg_target[leg])
    return int(routes.leg_period[leg] + duration)


@inlined
def _leg_end(chain: Chain, pod: int, leg: int) -> int:
    """The period of the visit that a leg leads to, or the one in which it gets home."""
    if chain.routes.leg_target[leg] == AT_HOME:
        return _arrival(chain, pod, leg)
    return int(chain.lookup.visit_period[leg // 2])


@kernel
def _occupy(chain: Chain, pod: int, leg: int, sign: int, most: int) -> bool:
    """Add or remove a leg's use of robots, queue and streets. Stops at the first excess."""
    journal, routes, floor = chain.journal, chain.routes, chain.floor
    end, target = _leg_end(chain, pod, leg), routes.leg_target[leg]
    if _is_taken(chain, pod, routes.leg_period[leg], end):
        return False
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
    return int(floor.pod_corner[pod] if place == AT_HOME else floor.station_corner[place])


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
