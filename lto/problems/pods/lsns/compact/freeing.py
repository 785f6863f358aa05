"""What a repair may change: equations (27) and (28). What is freed gives back what it has used."""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.random_numbers import random_below
from lto.annealing.sets import include
from lto.arrays import NONE
from lto.problems.pods.lsns.compact.legs import keep_leg, planned_leg, release_leg
from lto.problems.pods.lsns.compact.limits import release, stock_limit, work_limit
from lto.problems.pods.lsns.compact.state import LONGEST_WAIT, Builder
from lto.problems.pods.lsns.site import Site, bins_for, is_in_block, is_station, lines_of
from lto.problems.pods.lsns.tables import rows_of

# An order is small if the plan has at most so many picks for it.
SMALL_ORDER_PICKS = 2
# A pod is asked for so many of its orders, in the search for guests.
_MATCHES_PER_POD = 48


@kernel
def invite_guests(builder: Builder) -> None:
    """Add some small orders that are served elsewhere, and that the pods could supply in full.

    The pods take turns to name one.
    """
    freed = builder.shop.freed
    pods = freed.pods.size[0]
    most_orders = freed.orders.size[0] + builder.site.guests
    first = random_below(builder.random_state, pods)
    orders_before = NONE
    while orders_before < freed.orders.size[0] < most_orders:
        orders_before = freed.orders.size[0]
        for at in range(pods):
            if freed.orders.size[0] < most_orders:
                _invite_one(builder, freed.pods.items[(first + at) % pods])


@inlined
def _invite_one(builder: Builder, pod: int) -> None:
    matches = builder.site.matches
    count = matches.pod_matches[pod + 1] - matches.pod_matches[pod]
    first = random_below(builder.random_state, count)
    for at in range(min(count, _MATCHES_PER_POD)):
        order = matches.order[matches.pod_matches[pod] + (first + at) % count]
        if _could_be_guest(builder, order):
            include(builder.shop.freed.orders, order)
            return


@kernel
def _could_be_guest(builder: Builder, order: int) -> bool:
    site = builder.site
    freed = builder.shop.freed
    if freed.orders.holds[order] or not site.plan.is_served[order]:
        return False
    if not _is_small(builder, order) or site.demand.order_release[order] > site.last:
        return False
    for line in lines_of(site, order):
        is_held = False
        for source in bins_for(site, line):
            is_held |= freed.pods.holds[site.demand.bin_pod[source]] != 0
        if not is_held:
            return False
    return True


@inlined
def _is_small(builder: Builder, order: int) -> bool:
    return len(rows_of(builder.site.plan.picks.order, order)) <= SMALL_ORDER_PICKS


@kernel
def free_picks(builder: Builder) -> None:
    """Free all picks of the small orders, and the others' from the pods in the block."""
    site = builder.site
    picks = site.plan.picks
    freed = builder.shop.freed
    for at in range(freed.orders.size[0]):
        order = freed.orders.items[at]
        is_small = _is_small(builder, order)
        for pick in rows_of(picks.order, order):
            pod = site.demand.bin_pod[picks.bin[pick]]
            station = picks.station[pick]
            period = picks.period[pick]
            if is_small or (freed.pods.holds[pod] and is_in_block(site, station, period)):
                include(freed.picks, pick)
                include(freed.routed, pod)
                work = site.warehouse.pick_work * picks.units[pick]
                release(builder, work_limit(builder, station, period), work)
                release(builder, stock_limit(builder, picks.bin[pick]), picks.units[pick])


@kernel
def free_visits(builder: Builder) -> None:
    """Free those whose picks are all freed."""
    site = builder.site
    picks = site.plan.picks
    freed = builder.shop.freed
    for pick in range(len(picks.line)):
        pod = site.demand.bin_pod[picks.bin[pick]]
        if freed.routed.holds[pod] and not freed.picks.holds[pick]:
            include(freed.needed, _exit_of(site, pod, picks.period[pick]))

    for at in range(freed.picks.size[0]):
        pick = freed.picks.items[at]
        leg = _exit_of(site, site.demand.bin_pod[picks.bin[pick]], picks.period[pick])
        if not (freed.needed.holds[leg] or freed.dispensable.holds[leg]):
            include(freed.dispensable, leg)
            limit = work_limit(builder, picks.station[pick], picks.period[pick])
            release(builder, limit, site.warehouse.visit_work)


@inlined
def _exit_of(site: Site, pod: int, period: int) -> int:
    """The leg by which a pod leaves its visit of this period."""
    legs = site.plan.legs
    leg = rows_of(legs.pod, pod).start
    while legs.period[leg] != period or not is_station(legs.origin[leg]):
        leg += 1
    return leg


@inlined
def gets_new_stops(builder: Builder, pod: int, station: int) -> bool:
    """Whether a pod may make visits at one of the block's stations that it doesn't make yet."""
    site = builder.site
    if not builder.shop.freed.pods.holds[pod]:
        return False
    if site.retimes:
        return True
    legs = site.plan.legs
    for leg in rows_of(legs.pod, pod):
        if legs.origin[leg] == station and site.first <= legs.period[leg] <= site.last:
            return False
    return True


@kernel
def free_legs(builder: Builder, pod: int) -> None:
    """Free a pod's legs around the visits that may come or go, so that hops can too."""
    site = builder.site
    legs = site.plan.legs
    route = rows_of(legs.pod, pod)

    # The periods in which its visits may change.
    first = site.warehouse.periods + 1
    last = NONE
    for station in site.stations:
        if gets_new_stops(builder, pod, station):
            first = site.first
            last = site.last
    for leg in route:
        if builder.shop.freed.dispensable.holds[leg]:
            first = min(first, legs.period[leg])
            last = max(last, legs.period[leg])
    if last == NONE:
        return

    # The legs into and out of those periods' visits, and between them and the visits next to them.
    before = NONE
    after = NONE
    start = route.stop
    end = route.start
    for leg in route:
        if not is_station(legs.origin[leg]):
            continue
        if legs.period[leg] < first:
            before = leg
        elif legs.period[leg] <= last:
            start = min(start, leg - 1)
            end = leg + 1
        elif after == NONE:
            after = leg
    if before != NONE and _is_within_a_hop(builder, before, first):
        start = before
        end = max(end, before + 1)
    if after != NONE and _is_within_a_hop(builder, after, last):
        start = min(start, after - 1)
        end = after

    for leg in route:
        if start <= leg < end:
            include(builder.shop.freed.legs, leg)
            release_leg(builder, planned_leg(site, leg))
        else:
            keep_leg(builder, planned_leg(site, leg))


@inlined
def _is_within_a_hop(builder: Builder, leg: int, period: int) -> bool:
    """Whether the visit that ends with a leg could share a trip with one of the block's."""
    site = builder.site
    other = site.plan.legs.origin[leg]
    periods_between = abs(site.plan.legs.period[leg] - period)
    is_near = False
    for station in site.stations:
        longest = site.warehouse.hop_travel[other, station] + LONGEST_WAIT
        is_near |= station != other and periods_between <= longest
    return is_near and site.warehouse.multi_stop
