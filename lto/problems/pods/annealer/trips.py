"""Finding the legs for each pod's visits, within the limits on traffic, fleet and queues.

A pod *hops* straight from one station to the next where it can. Otherwise it goes home in between,
and leaves again as late as the limits allow. Most moves are rejected for their picks alone, so
routes are only mended for those that pass. `traffic` says what a `crowding_limit` is.
"""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.journal import checkpoint, undo
from lto.annealing.random_numbers import shuffle
from lto.annealing.sets import include
from lto.arrays import NONE
from lto.problems.pods.annealer.legs import (
    book_leg,
    cancel_route,
    homebound_leg,
    inbound_leg,
    is_on_settled_trip,
    leg_end,
    visit_of_leg,
)
from lto.problems.pods.annealer.state import Chain
from lto.problems.pods.annealer.tally import CROWDING
from lto.problems.pods.annealer.traffic import LEAST_CROWDING, NO_CROWDING
from lto.problems.pods.indexed.schedule import AT_HOME, home_of

# The most periods for which a pod queues before a visit.
LONGEST_WAIT = 10
# A pod tries so many of the spare places that are quicker to reach than its home, and so many of
# the rest.
SPARE_PLACE_TRIES = 6
_QUICKER_THAN_HOME = True
_NO_QUICKER_THAN_HOME = False

_home_of = inlined(home_of)


@kernel
def has_time_for(chain: Chain, pod: int, slot: int) -> bool:
    """Whether a pod could make a visit in this slot as well as its others, on empty streets."""
    constants = chain.constants
    warehouse = chain.warehouse
    station = constants.slot_station[slot]
    period = constants.slot_period[slot]

    from_home = warehouse.home_travel[pod, station]
    if period < from_home or is_on_settled_trip(chain, pod, period - from_home, period + from_home):
        return False

    visit = chain.state.pod_first_visit[pod]
    while visit != NONE:
        other_station = constants.visit_station[visit]
        if other_station != station and warehouse.multi_stop:
            periods_between = warehouse.hop_travel[other_station, station]
        else:
            periods_between = warehouse.home_travel[pod, other_station] + from_home
        if abs(constants.visit_period[visit] - period) < periods_between:
            return False
        visit = chain.state.visit_next[visit]
    return True


@kernel
def mend_routes(chain: Chain, extra_crowding: int) -> bool:
    """Route every pod whose visits have changed. False if one of them finds no route.

    The tally's crowding may grow by `extra_crowding`. With `NO_CROWDING`, no new route may crowd
    the streets at all.
    """
    pods = chain.scratch.changed_pods
    crowding_limit = chain.state.tally[CROWDING] + extra_crowding
    shuffle(chain.random_state, pods)

    # All stale routes go first, so that each new one can use what they free.
    for at in range(pods.size[0]):
        if not _route_fits_visits(chain, pods.items[at]):
            cancel_route(chain, pods.items[at])

    for at in range(pods.size[0]):
        pod = pods.items[at]
        has_route = chain.state.pod_last_leg[pod] != NONE
        if has_route or _book_route(chain, pod, NO_CROWDING):
            continue
        if extra_crowding == NO_CROWDING:
            return False
        if chain.state.tally[CROWDING] + LEAST_CROWDING > crowding_limit:
            return False
        if not _book_route(chain, pod, crowding_limit):
            return False
    return True


@kernel
def mend_route(chain: Chain, pod: int) -> bool:
    """Route one pod without crowding, while all others keep their routes. False if it fails."""
    if _route_fits_visits(chain, pod):
        return True
    cancel_route(chain, pod)
    return _book_route(chain, pod, NO_CROWDING)


@kernel
def cancel_if_crowding(chain: Chain, pod: int) -> bool:
    """Take back a pod's route, for `mend_routes` to find another, if that eases the streets."""
    before = checkpoint(chain.journal)
    old_crowding = chain.state.tally[CROWDING]
    if old_crowding:
        cancel_route(chain, pod)
    if chain.state.tally[CROWDING] == old_crowding:
        undo(chain.journal, before)
        return False
    include(chain.scratch.changed_pods, pod)
    return True


@kernel
def _route_fits_visits(chain: Chain, pod: int) -> bool:
    """Whether each of the pod's legs belongs to a visit of it, and each visit has a leg."""
    state = chain.state
    inbound_legs = 0
    leg = state.pod_last_leg[pod]
    while leg != NONE:
        owner = visit_of_leg(leg)
        if state.visit_pod[owner] != pod:
            return False
        inbound_legs += leg == inbound_leg(owner)
        leg = state.leg_previous[leg]

    visits = 0
    visit = state.pod_first_visit[pod]
    while visit != NONE:
        visits += 1
        visit = state.visit_next[visit]
    return visits == inbound_legs


@kernel
def _book_route(chain: Chain, pod: int, crowding_limit: int) -> bool:
    """Book all legs of a pod that has none. If that fails, the plan is unchanged."""
    if chain.state.pod_first_visit[pod] == NONE:
        return True

    before = checkpoint(chain.journal)
    for least_wait in range(LONGEST_WAIT + 1):
        last_visit = _bring_to_visits(chain, pod, least_wait, crowding_limit)
        if last_visit != NONE and _store(chain, pod, last_visit, crowding_limit):
            return True
        undo(chain.journal, before)

        # Coming earlier only helps if the pod's own arrival was in the way of its departure.
        blocked_itself = last_visit != NONE and _store(chain, pod, last_visit, crowding_limit)
        undo(chain.journal, before)
        if not blocked_itself:
            break
    return False


@kernel
def _bring_to_visits(chain: Chain, pod: int, least_wait: int, crowding_limit: int) -> int:
    """Book every leg up to the pod's last visit, and return that visit, or else `NONE`.

    A leg from home arrives at least `least_wait` periods early.
    """
    previous = NONE
    visit = chain.state.pod_first_visit[pod]
    while visit != NONE:
        if not (
            _hop(chain, pod, previous, visit, crowding_limit)
            or _come_from_home(chain, previous, visit, least_wait, crowding_limit)
        ):
            return NONE
        previous = visit
        visit = chain.state.visit_next[visit]
    return previous


@kernel
def _hop(chain: Chain, pod: int, previous: int, visit: int, crowding_limit: int) -> bool:
    """Go straight from the station of the `previous` visit, if there is one, to that of `visit`."""
    if previous == NONE or not chain.warehouse.multi_stop:
        return False

    constants = chain.constants
    origin = constants.visit_station[previous]
    target = constants.visit_station[visit]
    departure = constants.visit_period[previous]
    wait = constants.visit_period[visit] - departure - chain.warehouse.hop_travel[origin, target]
    if origin == target or not 0 <= wait <= LONGEST_WAIT:
        return False
    return book_leg(chain, pod, inbound_leg(visit), origin, target, departure, crowding_limit)


@kernel
def _come_from_home(
    chain: Chain, previous: int, visit: int, least_wait: int, crowding_limit: int
) -> bool:
    """Go home from the `previous` visit, if there is one, and leave again as late as will do."""
    pod = chain.state.visit_pod[visit]
    at_home_from = 0
    if previous != NONE:
        if not _send_home(chain, pod, previous, crowding_limit):
            return False
        at_home_from = leg_end(chain, pod, homebound_leg(previous))

    # If there is no period to try, `book_leg` doesn't get to note this.
    chain.scratch.stuck_visit[0] = visit

    station = chain.constants.visit_station[visit]
    just_in_time = chain.constants.visit_period[visit] - chain.warehouse.home_travel[pod, station]
    earliest = max(at_home_from, just_in_time - LONGEST_WAIT)
    latest = just_in_time - least_wait

    # Any wait is better than crowding the streets.
    for limit in (NO_CROWDING, crowding_limit):
        for departure in range(latest, earliest - 1, -1):
            if book_leg(chain, pod, inbound_leg(visit), AT_HOME, station, departure, limit):
                return True
        if crowding_limit == NO_CROWDING:
            break
    return False


@kernel
def _store(chain: Chain, pod: int, visit: int, crowding_limit: int) -> bool:
    """After its last visit, a pod may take a spare place, to free its robot or to dodge traffic."""
    return (
        _take_spare_place(chain, pod, visit, crowding_limit, _QUICKER_THAN_HOME)
        or _send_home(chain, pod, visit, crowding_limit)
        or _take_spare_place(chain, pod, visit, crowding_limit, _NO_QUICKER_THAN_HOME)
    )


@kernel
def _take_spare_place(
    chain: Chain, pod: int, visit: int, crowding_limit: int, quicker: bool
) -> bool:
    """One of the nearest, among those that are `quicker` to reach than home, or among the rest."""
    constants = chain.constants
    travel = chain.warehouse.home_travel
    station = constants.visit_station[visit]
    period = constants.visit_period[visit]
    leg = homebound_leg(visit)

    tries = SPARE_PLACE_TRIES
    for host in constants.nearest_hosts[station]:
        is_free = chain.state.spare_places[host] > 0 and host != constants.pod_host[pod]
        if tries and is_free and quicker == (travel[host, station] < travel[pod, station]):
            if book_leg(chain, pod, leg, station, _home_of(host), period, crowding_limit):
                return True
            tries -= 1
    return False


@kernel
def _send_home(chain: Chain, pod: int, visit: int, crowding_limit: int) -> bool:
    station = chain.constants.visit_station[visit]
    period = chain.constants.visit_period[visit]
    return book_leg(chain, pod, homebound_leg(visit), station, AT_HOME, period, crowding_limit)
