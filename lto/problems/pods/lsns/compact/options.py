"""The picks among which a repair chooses, for what an order lacks."""

from typing import NamedTuple

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.sets import clear, include
from lto.arrays import NONE
from lto.lsns.bulk import next_place
from lto.problems.pods.lsns.compact.limits import spare_of, stock_limit, work_limit
from lto.problems.pods.lsns.compact.state import Builder
from lto.problems.pods.lsns.compact.stops import stays, stops_of
from lto.problems.pods.lsns.site import bins_for, has_station, is_station, lines_of
from lto.problems.pods.lsns.tables import rows_of

# An order of several units may have picks so many periods outside its span, or the block's.
REACH = 3
# Of the pods that are not routed, so many are asked for each line whether they visit anywhere.
_OTHER_PODS_PER_LINE = 24
# How many units fit into a period, if picking takes no time.
_COUNTLESS = 2**31


class Placing(NamedTuple):
    """Where the present plan has an order.

    Attributes
    ----------
    picks
        Its rows in the plan.
    station, first, last
        Its station, and the periods of its first and last pick. Each is `NONE` if it is unserved.
    first_fixed, last_fixed
        The same for the picks that are not freed.
    missing
        The units that those leave.
    """

    order: int
    picks: range
    station: int
    first: int
    last: int
    first_fixed: int
    last_fixed: int
    missing: int


@kernel
def placing_of(builder: Builder, order: int) -> Placing:
    """Look an order up in the plan."""
    picks = builder.site.plan.picks
    rows = rows_of(picks.order, order)
    station = first = last = first_fixed = last_fixed = NONE
    missing = builder.site.demand.order_units[order]
    for pick in rows:
        station = picks.station[pick]
        period = picks.period[pick]
        first = period if first == NONE else min(first, period)
        last = max(last, period)
        if not builder.shop.freed.picks.holds[pick]:
            first_fixed = period if first_fixed == NONE else min(first_fixed, period)
            last_fixed = max(last_fixed, period)
            missing -= picks.units[pick]
    return Placing(order, rows, station, first, last, first_fixed, last_fixed, missing)


@inlined
def missing_of(builder: Builder, placing: Placing, line: int) -> int:
    """A line's units that no fixed pick supplies."""
    picks = builder.site.plan.picks
    missing = builder.site.demand.line_units[line]
    if placing.first_fixed != NONE:
        for pick in placing.picks:
            if picks.line[pick] == line and not builder.shop.freed.picks.holds[pick]:
                missing -= picks.units[pick]
    return int(missing)


@kernel
def list_options(builder: Builder, placing: Placing) -> range:
    """List an order's options, line by line, and note their stations. Returns their numbers."""
    site = builder.site
    first = builder.shop.options.size[0]
    clear(builder.shop.stations)
    for line in lines_of(site, placing.order):
        missing = missing_of(builder, placing, line)
        if not missing:
            continue
        others = 0
        for source in bins_for(site, line):
            is_routed = builder.shop.freed.routed.holds[site.demand.bin_pod[source]]
            if is_routed or others < _OTHER_PODS_PER_LINE:
                others += not is_routed
                most = min(missing, spare_of(builder, stock_limit(builder, source)))
                if most > 0:
                    _list_from_bin(builder, placing, line, source, most)
    return range(first, builder.shop.options.size[0])


@kernel
def _list_from_bin(builder: Builder, placing: Placing, line: int, source: int, most: int) -> None:
    """One at each visit that the bin's pod makes in any case, and at each other of its stops."""
    legs = builder.site.plan.legs
    stops = builder.shop.stops
    pod = builder.site.demand.bin_pod[source]
    for leg in rows_of(legs.pod, pod):
        if is_station(legs.origin[leg]) and not builder.shop.freed.dispensable.holds[leg]:
            _list(builder, placing, line, source, most, legs.origin[leg], legs.period[leg], NONE)

    if builder.shop.freed.routed.holds[pod]:
        for stop in stops_of(builder, pod):
            if not stays(builder, stop):
                station = stops.station[stop]
                _list(builder, placing, line, source, most, station, stops.period[stop], stop)


@kernel
def _list(
    builder: Builder,
    placing: Placing,
    line: int,
    source: int,
    most: int,
    station: int,
    period: int,
    stop: int,
) -> None:
    most = min(most, units_that_fit(builder, station, period, stop))
    if most <= 0 or not _is_within_reach(builder, placing, station, period):
        return

    picks = builder.site.plan.picks
    planned = 0
    for pick in placing.picks:
        is_same = picks.line[pick] == line and picks.bin[pick] == source
        if is_same and picks.period[pick] == period and picks.station[pick] == station:
            planned += picks.units[pick] * builder.shop.freed.picks.holds[pick]

    options = builder.shop.options
    option = next_place(options.size, len(options.line))
    options.line[option] = line
    options.bin[option] = source
    options.station[option] = station
    options.period[option] = period
    options.most[option] = most
    options.planned[option] = planned
    options.stop[option] = stop
    options.variable[option] = NONE
    include(builder.shop.stations, station)


@inlined
def units_that_fit(builder: Builder, station: int, period: int, stop: int) -> int:
    """The most that the picker has time to take from a stop, or with `NONE` a visit that stays."""
    warehouse = builder.site.warehouse
    work = spare_of(builder, work_limit(builder, station, period))
    if stop != NONE:
        work -= warehouse.visit_work
    return int(work // warehouse.pick_work) if warehouse.pick_work else _COUNTLESS


@inlined
def _is_within_reach(builder: Builder, placing: Placing, station: int, period: int) -> bool:
    """Whether an order may have a pick in a slot. One of several units stays near where it is."""
    site = builder.site
    if period < site.demand.order_release[placing.order]:
        return False
    if placing.first_fixed != NONE and station != placing.station:
        return False
    if site.demand.order_units[placing.order] == 1:
        return True
    if station == placing.station and placing.first - REACH <= period <= placing.last + REACH:
        return True
    return site.first - REACH <= period <= site.last + REACH and has_station(site, station)
