"""Finding legs for each pod's visits, within the limits on traffic, fleet and queues.

Most steps are rejected for their picks alone, so routes are only mended for those that pass.
"""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.journal import checkpoint, undo
from lto.annealing.random_numbers import shuffle
from lto.annealing.sets import include
from lto.arrays import NONE
from lto.problems.pods.annealer.legs import (
    LEAST_CROWDING,
    book,
    cancel_route,
    homebound_leg,
    inbound_leg,
    is_taken,
    leg_end,
)
from lto.problems.pods.annealer.state import CROWDING, Chain
from lto.problems.pods.schedule import AT_HOME, home_of

LONGEST_WAIT = 10
PARKING_TRIES = 6

_home_of = inlined(home_of)


@kernel
def has_time_for(chain: Chain, pod: int, slot: int) -> bool:
    """Whether the pod could make this visit as well as its others, on empty streets."""
    station, period = chain.lookup.slot_station[slot], chain.lookup.slot_period[slot]
    from_home = chain.floor.home_travel[pod, station]
    if period < from_home or is_taken(chain, pod, period - from_home, period + from_home):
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


@kernel
def mend_routes(chain: Chain, spare_crowding: int) -> bool:
    """Route every pod whose visits changed. False if one finds no route.

    The streets may get so much more crowded, and with `NONE` no route may crowd them at all.
    """
    pods, most = chain.moved_pods, chain.work.tally[CROWDING] + spare_crowding
    shuffle(chain.random_state, pods)
    for at in range(pods.size[0]):
        if not _is_routed(chain, pods.items[at]):
            cancel_route(chain, pods.items[at])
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
    cancel_route(chain, pod)
    return _route(chain, pod, NONE)


@kernel
def cancel_if_crowding(chain: Chain, pod: int) -> bool:
    """Take back a pod's route, for `mend_routes` to find another, if that eases the streets."""
    start, before = checkpoint(chain.journal), chain.work.tally[CROWDING]
    if before:
        cancel_route(chain, pod)
    if chain.work.tally[CROWDING] == before:
        undo(chain.journal, start)
        return False
    include(chain.moved_pods, pod)
    return True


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
        if last != NONE and _park(chain, pod, last, most):
            return True
        undo(chain.journal, start)
        # Coming earlier only helps if the pod's own arrival was in the way of its departure.
        own_fault = last != NONE and _park(chain, pod, last, most)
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
        at_home = leg_end(chain, pod, homebound_leg(previous))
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
def _park(chain: Chain, pod: int, visit: int, most: int) -> bool:
    """After its last visit, a pod may take a spare place, to free its robot or to dodge traffic."""
    return (
        _take_spare_place(chain, pod, visit, most, True)
        or _send_home(chain, pod, visit, most)
        or _take_spare_place(chain, pod, visit, most, False)
    )


@kernel
def _take_spare_place(chain: Chain, pod: int, visit: int, most: int, quicker: bool) -> bool:
    """One of the nearest, among those that are quicker to reach than home, or among the rest."""
    lookup, periods, tries = chain.lookup, chain.floor.home_travel, PARKING_TRIES
    station, period = lookup.visit_station[visit], lookup.visit_period[visit]
    for host in lookup.parking[station]:
        is_free = chain.routes.spare_places[host] > 0 and host != lookup.pod_host[pod]
        if tries and is_free and quicker == (periods[host, station] < periods[pod, station]):
            if book(chain, pod, homebound_leg(visit), station, _home_of(host), period, most):
                return True
            tries -= 1
    return False


@kernel
def _send_home(chain: Chain, pod: int, visit: int, most: int) -> bool:
    station, period = chain.lookup.visit_station[visit], chain.lookup.visit_period[visit]
    return book(chain, pod, homebound_leg(visit), station, AT_HOME, period, most)
