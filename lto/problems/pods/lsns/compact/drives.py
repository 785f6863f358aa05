"""The variables that move a pod. Each stop that it makes has one drive in, and one drive out.

Together with `limits.pod_time_limit`, that conserves the pod's flow, as equations (5) and (6) do.
"""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.arrays import NONE, Ints
from lto.lsns.bulk import add_term, end_row, next_place
from lto.problems.pods.indexed.schedule import AT_HOME
from lto.problems.pods.indexed.ticks import UNLIMITED
from lto.problems.pods.lsns.compact.legs import (
    FITS_EASILY,
    TimedLeg,
    fit_of,
    planned_leg,
    use_leg,
)
from lto.problems.pods.lsns.compact.limits import use, work_limit
from lto.problems.pods.lsns.compact.state import LONGEST_WAIT, Builder
from lto.problems.pods.lsns.compact.stops import may_hop, stays, stops_of
from lto.problems.pods.lsns.compact.variables import add_noise, charge, draw_noise, new_variable
from lto.problems.pods.lsns.site import is_station

# Where streets are tight, a pod may choose among so many periods to leave home for a stop.
DEPARTURES = 2


@kernel
def add_route(builder: Builder, pod: int) -> None:
    """Add the variables and rows for a routed pod's stops that are wanted."""
    stops = builder.shop.stops
    first_drive = builder.shop.drives.size[0]
    for stop in stops_of(builder, pod):
        if stops.is_wanted[stop]:
            _add_visit(builder, stop)
            if _lacks_way_in(builder, stop):
                _list_fetches(builder, pod, stop)
            if _lacks_way_out(builder, stop):
                _list_ways_on(builder, pod, stop)

    drives = range(first_drive, builder.shop.drives.size[0])
    for drive in drives:
        _add_drive(builder, drive, drives)
    for stop in stops_of(builder, pod):
        if stops.is_wanted[stop] and _lacks_way_in(builder, stop):
            _one_drive_if_visited(builder, stop, drives, builder.shop.drives.reaches)
        if stops.is_wanted[stop] and _lacks_way_out(builder, stop):
            _one_drive_if_visited(builder, stop, drives, builder.shop.drives.leaves)


@inlined
def _lacks_way_in(builder: Builder, stop: int) -> bool:
    leg = builder.shop.stops.leg[stop]
    return leg == NONE or bool(builder.shop.freed.legs.holds[leg - 1])


@inlined
def _lacks_way_out(builder: Builder, stop: int) -> bool:
    leg = builder.shop.stops.leg[stop]
    return leg == NONE or bool(builder.shop.freed.legs.holds[leg])


@inlined
def _add_visit(builder: Builder, stop: int) -> None:
    stops = builder.shop.stops
    if stays(builder, stop):
        stops.variable[stop] = new_variable(builder, 1, 1, 1, 0)
        return
    is_made = new_variable(builder, 0, 1, int(stops.leg[stop] != NONE), builder.prices.visit)
    add_noise(builder, is_made, draw_noise(builder))
    work = builder.site.warehouse.visit_work
    use(builder, work_limit(builder, stops.station[stop], stops.period[stop]), is_made, work, work)
    stops.variable[stop] = is_made


@kernel
def _list_fetches(builder: Builder, pod: int, stop: int) -> None:
    """The planned one, and the latest that fit. Coming early is only for dodging traffic."""
    site = builder.site
    stops = builder.shop.stops
    station = stops.station[stop]
    period = stops.period[stop]

    planned = NONE
    leg = stops.leg[stop]
    if leg != NONE and not is_station(site.plan.legs.origin[leg - 1]):
        planned = site.plan.legs.period[leg - 1]
        _list(builder, planned_leg(site, leg - 1), NONE, stop, True)

    wanted = DEPARTURES - (planned != NONE)
    just_in_time = period - site.warehouse.home_travel[pod, station]
    for departure in range(just_in_time, max(0, just_in_time - LONGEST_WAIT) - 1, -1):
        if wanted <= 0:
            return
        fetch = TimedLeg(pod, departure, AT_HOME, station, period)
        fit = fit_of(builder, fetch)
        if fit and departure != planned:
            _list(builder, fetch, NONE, stop, False)
            wanted -= 1
        if fit == FITS_EASILY:
            return


@kernel
def _list_ways_on(builder: Builder, pod: int, stop: int) -> None:
    """The way home, and a hop to each later stop, up to the next that stays."""
    site = builder.site
    stops = builder.shop.stops
    station = stops.station[stop]
    period = stops.period[stop]
    leg = stops.leg[stop]
    is_planned_hop = leg != NONE and is_station(site.plan.legs.target[leg])

    back = period + site.warehouse.home_travel[pod, station]
    way_home = TimedLeg(pod, period, station, AT_HOME, back)
    is_planned = leg != NONE and not is_planned_hop
    if is_planned or fit_of(builder, way_home):
        _list(builder, way_home, stop, NONE, is_planned)

    for later in range(stop + 1, stops.pod_end[pod]):
        hop = TimedLeg(pod, period, station, stops.station[later], stops.period[later])
        is_planned = is_planned_hop and stops.leg[later] == leg + 1
        is_open = stops.is_wanted[later] and _lacks_way_in(builder, later)
        is_in_time = may_hop(site, station, period, hop.target, hop.end)
        if is_planned or (is_open and is_in_time and fit_of(builder, hop)):
            _list(builder, hop, stop, later, is_planned)
        if stays(builder, later):
            return


@kernel
def _list(builder: Builder, leg: TimedLeg, leaves: int, reaches: int, is_planned: bool) -> None:
    drives = builder.shop.drives
    drive = next_place(drives.size, len(drives.pod))
    drives.pod[drive] = leg.pod
    drives.period[drive] = leg.period
    drives.origin[drive] = leg.origin
    drives.target[drive] = leg.target
    drives.end[drive] = leg.end
    drives.leaves[drive] = leaves
    drives.reaches[drive] = reaches
    drives.is_planned[drive] = is_planned


@kernel
def _add_drive(builder: Builder, drive: int, of_pod: range) -> None:
    """A stop's only way from home, or only way home, shares the stop's variable."""
    drives = builder.shop.drives
    leaves = drives.leaves[drive]
    reaches = drives.reaches[drive]
    rivals = 0
    for other in of_pod:
        rivals += reaches != NONE and drives.reaches[other] == reaches
        rivals += leaves != NONE and drives.leaves[other] == leaves

    if rivals == 1:
        is_driven = builder.shop.stops.variable[max(leaves, reaches)]
    else:
        is_driven = new_variable(builder, 0, 1, drives.is_planned[drive], 0)
    drives.variable[drive] = is_driven

    leg = TimedLeg(
        drives.pod[drive],
        drives.period[drive],
        drives.origin[drive],
        drives.target[drive],
        drives.end[drive],
    )
    charge(builder, is_driven, _price_of(builder, leg))
    use_leg(builder, leg, is_driven)


@inlined
def _price_of(builder: Builder, leg: TimedLeg) -> int:
    prices = builder.prices
    # Each leg pays half of the blocking of a trip from home and back.
    price = prices.blocking / 2 * builder.blocking[leg.pod, max(leg.origin, leg.target)]
    per_period = prices.pressed_period * builder.pressure[leg.pod]
    if builder.site.warehouse.robots != UNLIMITED:
        per_period += prices.robot_period
    price += per_period * (leg.end - leg.period)
    return int(price + 0.5)


@kernel
def _one_drive_if_visited(builder: Builder, stop: int, of_pod: range, stop_at_end: Ints) -> None:
    """Of the drives that have a stop at one of their ends, as many are driven as it is made."""
    programme = builder.shop.programme
    for drive in of_pod:
        if stop_at_end[drive] == stop:
            add_term(programme, builder.shop.drives.variable[drive], 1)
    add_term(programme, builder.shop.stops.variable[stop], -1)
    end_row(programme, 0, 0)
