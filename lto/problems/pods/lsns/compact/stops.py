"""The stops among which a repair chooses: those of the freed legs, and a few new ones for a pod."""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.random_numbers import uniform
from lto.arrays import NONE
from lto.lsns.bulk import next_place
from lto.problems.pods.indexed.schedule import AT_HOME
from lto.problems.pods.lsns.compact.freeing import gets_new_stops
from lto.problems.pods.lsns.compact.legs import TimedLeg, fit_of
from lto.problems.pods.lsns.compact.limits import spare_of, work_limit
from lto.problems.pods.lsns.compact.state import LONGEST_WAIT, Builder
from lto.problems.pods.lsns.site import Site, is_station, leaves_time_for, slot_of
from lto.problems.pods.lsns.tables import rows_of

# The odds of a slot in which one visit fills the picker's time.
_LEAST_ODDS = 0.5


@inlined
def stops_of(builder: Builder, pod: int) -> range:
    """The numbers of a routed pod's stops."""
    return range(builder.shop.stops.pod_first[pod], builder.shop.stops.pod_end[pod])


@inlined
def stays(builder: Builder, stop: int) -> bool:
    """Whether a stop is made in any case."""
    leg = builder.shop.stops.leg[stop]
    return leg != NONE and not builder.shop.freed.dispensable.holds[leg]


@inlined
def may_hop(site: Site, origin: int, departure: int, target: int, visit: int) -> bool:
    """Whether a pod could go straight from one station's period to another's."""
    wait = visit - departure - site.warehouse.hop_travel[origin, target]
    return site.warehouse.multi_stop and origin != target and 0 <= wait <= LONGEST_WAIT


@kernel
def add_stops(builder: Builder, pod: int) -> None:
    """List a routed pod's stops."""
    stops = builder.shop.stops
    legs = builder.site.plan.legs
    freed = builder.shop.freed.legs
    stops.pod_first[pod] = stops.size[0]
    stops.pod_end[pod] = stops.size[0]
    for leg in rows_of(legs.pod, pod):
        if is_station(legs.origin[leg]) and (freed.holds[leg] or freed.holds[leg - 1]):
            _insert(builder, pod, legs.origin[leg], legs.period[leg], leg)
    _draw_new_stops(builder, pod)


@kernel
def _draw_new_stops(builder: Builder, pod: int) -> None:
    """A slot is the likelier, the more of its time is idle or goes to changing pods."""
    site = builder.site
    odds = builder.shop.slot_odds
    visit_with_pick = max(1, site.warehouse.visit_work + site.warehouse.pick_work)

    slots_left = 0
    for station in site.stations:
        is_offered = gets_new_stops(builder, pod, station)
        for period in range(site.first, site.last + 1):
            slot = slot_of(site, station, period)
            waste = max(0, site.plan.visits[slot] - 1) + site.plan.room[slot] / visit_with_pick
            odds[slot] = _LEAST_ODDS + max(0.0, waste) if is_offered else 0.0
            slots_left += is_offered

    wanted = site.slots_per_pod
    while wanted and slots_left:
        slot = _draw_slot(builder)
        odds[slot] = 0.0
        slots_left -= 1
        station, period = divmod(slot, site.warehouse.periods + 1)
        if _is_possible(builder, pod, station, period):
            _insert(builder, pod, station, period, NONE)
            wanted -= 1


@inlined
def _draw_slot(builder: Builder) -> int:
    """One of the block's, by their odds. Each takes the place of the one so far by its share."""
    site = builder.site
    drawn = NONE
    total = 0.0
    for station in site.stations:
        for slot in range(
            slot_of(site, station, site.first), slot_of(site, station, site.last) + 1
        ):
            odds = builder.shop.slot_odds[slot]
            total += odds
            if odds and uniform(builder.random_state) * total <= odds:
                drawn = slot
    return drawn


@kernel
def _is_possible(builder: Builder, pod: int, station: int, period: int) -> bool:
    """Whether the picker and the pod have time for a new stop, and it has a way in and out."""
    site = builder.site
    stops = builder.shop.stops
    least_work = site.warehouse.visit_work + site.warehouse.pick_work
    if spare_of(builder, work_limit(builder, station, period)) < least_work:
        return False

    has_way_in = False
    has_way_out = False
    for stop in stops_of(builder, pod):
        if stops.station[stop] == station and stops.period[stop] == period:
            return False
        if stays(builder, stop) and not leaves_time_for(
            site, pod, stops.leg[stop], station, period
        ):
            return False
        has_way_in |= may_hop(site, stops.station[stop], stops.period[stop], station, period)
        has_way_out |= may_hop(site, station, period, stops.station[stop], stops.period[stop])

    travel = site.warehouse.home_travel[pod, station]
    way_home = TimedLeg(pod, period, station, AT_HOME, period + travel)
    if not (has_way_out or fit_of(builder, way_home)):
        return False
    for departure in range(period - travel, max(0, period - travel - LONGEST_WAIT) - 1, -1):
        if has_way_in or fit_of(builder, TimedLeg(pod, departure, AT_HOME, station, period)):
            return True
    return False


@kernel
def _insert(builder: Builder, pod: int, station: int, period: int, leg: int) -> None:
    """Add a stop to those of the latest pod, in its place by period."""
    stops = builder.shop.stops
    at = next_place(stops.size, len(stops.leg))
    stops.pod_end[pod] = stops.size[0]
    while at > stops.pod_first[pod] and stops.period[at - 1] > period:
        stops.station[at] = stops.station[at - 1]
        stops.period[at] = stops.period[at - 1]
        stops.leg[at] = stops.leg[at - 1]
        stops.is_wanted[at] = stops.is_wanted[at - 1]
        at -= 1
    stops.station[at] = station
    stops.period[at] = period
    stops.leg[at] = leg
    stops.is_wanted[at] = leg != NONE
