"""The variables and rows of each order, and those that tie its picks to their visits."""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.arrays import NONE
from lto.lsns.bulk import UNBOUNDED, add_term, end_row
from lto.problems.pods.lsns.compact.limits import open_limit, release, stock_limit, use, work_limit
from lto.problems.pods.lsns.compact.options import (
    Placing,
    list_options,
    missing_of,
    placing_of,
    units_that_fit,
)
from lto.problems.pods.lsns.compact.state import Builder
from lto.problems.pods.lsns.compact.stops import stays
from lto.problems.pods.lsns.compact.variables import (
    add_noise,
    charge,
    draw_noise,
    new_variable,
    serve_units,
)
from lto.problems.pods.lsns.site import lines_of
from lto.problems.pods.preferences import ON_TIME, punctuality

_punctuality = inlined(punctuality)
# Which side of a period's end a pick is on.
_BY_THEN = True
_AFTER = False


@kernel
def add_order(builder: Builder, order: int) -> None:
    """Add an order's variables at each station that could complete it, and the rows on it alone."""
    shop = builder.shop
    placing = placing_of(builder, order)
    if not placing.missing:
        return
    for period in range(placing.first, placing.last):
        if not placing.first_fixed <= period < placing.last_fixed:
            release(builder, open_limit(builder, placing.station, period), 1)

    options = list_options(builder, placing)
    first_variable = shop.programme.variables[0]
    noise = draw_noise(builder)
    for at in range(shop.stations.size[0]):
        station = shop.stations.items[at]
        if _could_complete(builder, placing, options, station):
            _add_at_station(builder, placing, options, station, noise)

    # Equation (2), rule 3: it has one station. If it has fixed picks, it can't be left out.
    for variable in range(first_variable, shop.programme.variables[0]):
        if shop.weighted_units[variable]:
            add_term(shop.programme, variable, 1)
    end_row(shop.programme, int(placing.first_fixed != NONE), 1)


@inlined
def _could_complete(builder: Builder, placing: Placing, options: range, station: int) -> bool:
    table = builder.shop.options
    for line in lines_of(builder.site, placing.order):
        lacking = missing_of(builder, placing, line)
        for option in options:
            if table.line[option] == line and table.station[option] == station:
                lacking -= table.most[option]
        if lacking > 0:
            return False
    return True


@kernel
def _add_at_station(
    builder: Builder, placing: Placing, options: range, station: int, noise: int
) -> None:
    """An order of one unit needs no variable besides its picks, and is never open."""
    table = builder.shop.options
    programme = builder.shop.programme
    is_single = builder.site.demand.order_units[placing.order] == 1

    previous = NONE
    for option in options:
        if table.station[option] == station:
            _add_pick(builder, placing, option, previous)
            previous = option
            if is_single:
                _serve(builder, placing, table.variable[option], noise)
    if is_single:
        return

    is_assigned = new_variable(builder, 0, 1, int(station == placing.station), 0)  # The paper's z.
    _serve(builder, placing, is_assigned, noise)

    # Equation (10), rule 3: it is picked whole at its station, and nowhere else.
    for line in lines_of(builder.site, placing.order):
        for option in options:
            if table.line[option] == line and table.station[option] == station:
                add_term(programme, table.variable[option], 1)
        add_term(programme, is_assigned, -missing_of(builder, placing, line))
        end_row(programme, 0, 0)
    _keep_open_between_picks(builder, placing, options, station, is_assigned)


@inlined
def _serve(builder: Builder, placing: Placing, variable: int, noise: int) -> None:
    weight = builder.site.demand.order_weight[placing.order]
    serve_units(builder, variable, weight * placing.missing)
    charge(builder, variable, builder.prices.order)
    add_noise(builder, variable, noise)


@inlined
def _add_pick(builder: Builder, placing: Placing, option: int, previous: int) -> None:
    """`previous` is the order's option before this one at the same station, or `NONE`."""
    site = builder.site
    table = builder.shop.options
    line = table.line[option]
    most = table.most[option]
    period = table.period[option]

    lost = ON_TIME - _punctuality(period - site.demand.order_due[placing.order])
    units = new_variable(builder, 0, most, table.planned[option], builder.prices.lateness * lost)
    table.variable[option] = units
    if table.stop[option] != NONE:
        builder.shop.stops.is_wanted[table.stop[option]] = True

    work = site.warehouse.pick_work
    use(builder, work_limit(builder, table.station[option], period), units, work, work * most)

    # However many options a line has from a bin, it takes no more than it lacks.
    source = table.bin[option]
    is_counted = previous != NONE and table.line[previous] == line and table.bin[previous] == source
    claim = 0 if is_counted else missing_of(builder, placing, line)
    use(builder, stock_limit(builder, source), units, 1, claim)


@kernel
def _keep_open_between_picks(
    builder: Builder, placing: Placing, options: range, station: int, is_assigned: int
) -> None:
    """Equations (12) to (14): an order is open if it has started, and still goes on.

    At its station, at least one of the two holds. So it is open by their sum, less `is_assigned`.
    """
    table = builder.shop.options
    first = placing.first_fixed
    last = placing.last_fixed
    for option in options:
        if table.station[option] == station:
            first = table.period[option] if first == NONE else min(first, table.period[option])
            last = max(last, table.period[option])

    started = NONE
    goes_on = NONE
    for period in range(first, last):
        if placing.first_fixed <= period < placing.last_fixed:
            continue  # The part of the plan that stays has it open already.

        is_unlike_the_last = period in (first, placing.last_fixed)
        for option in options:
            is_unlike_the_last |= (
                table.station[option] == station and table.period[option] == period
            )
        if is_unlike_the_last:
            started = _has_pick(builder, placing, options, station, period, _BY_THEN, is_assigned)
            goes_on = _has_pick(builder, placing, options, station, period, _AFTER, is_assigned)

        limit = open_limit(builder, station, period)
        use(builder, limit, started, 1, 1)
        use(builder, limit, goes_on, 1, 0)
        use(builder, limit, is_assigned, -1, 0)
        charge(builder, started, builder.prices.open_period)
        charge(builder, goes_on, builder.prices.open_period)
        charge(builder, is_assigned, -builder.prices.open_period)


@kernel
def _has_pick(
    builder: Builder,
    placing: Placing,
    options: range,
    station: int,
    period: int,
    side: bool,
    is_assigned: int,
) -> int:
    """A variable that is 1 if an order has a pick on one `side` of a period's end.

    Where a variable that there is already says just that, it is returned.
    """
    table = builder.shop.options
    programme = builder.shop.programme
    fixed = placing.first_fixed if side == _BY_THEN else placing.last_fixed
    if fixed != NONE and (fixed <= period) == side:
        return is_assigned

    count = 0
    only = NONE
    is_planned = False
    for line in lines_of(builder.site, placing.order):
        on_this_side = 0
        on_the_other = 0
        for option in options:
            if table.line[option] != line or table.station[option] != station:
                continue
            if (table.period[option] <= period) == side:
                on_this_side += 1
                only = option
                is_planned |= table.planned[option] > 0
            else:
                on_the_other += 1
        if on_this_side and not on_the_other:
            return is_assigned
        count += on_this_side
    if count == 1 and table.most[only] == 1:
        return int(table.variable[only])

    has_pick = new_variable(builder, 0, 1, int(is_planned), 0)
    for line in lines_of(builder.site, placing.order):
        for option in options:
            is_of_line = table.line[option] == line and table.station[option] == station
            if is_of_line and (table.period[option] <= period) == side:
                add_term(programme, table.variable[option], 1)
        add_term(programme, has_pick, -missing_of(builder, placing, line))
        end_row(programme, -UNBOUNDED, 0)
    return has_pick


@kernel
def tie_picks_to_stop(builder: Builder, stop: int) -> None:
    """Equation (9), rule 2: units only come from a pod that visits. And a visit gives some."""
    table = builder.shop.options
    stops = builder.shop.stops
    programme = builder.shop.programme
    if stays(builder, stop) or not stops.is_wanted[stop]:
        return
    is_made = stops.variable[stop]

    offered = 0
    for option in range(table.size[0]):
        if table.stop[option] == stop and table.variable[option] != NONE:
            offered += table.most[option]
            add_term(programme, table.variable[option], 1)
            add_term(programme, is_made, -table.most[option])
            end_row(programme, -UNBOUNDED, 0)

    _add_units_of(builder, stop)
    add_term(programme, is_made, -1)
    end_row(programme, 0, UNBOUNDED)

    # The workload implies this, but it tightens the linear relaxation.
    most = units_that_fit(builder, stops.station[stop], stops.period[stop], stop)
    if offered > most:
        _add_units_of(builder, stop)
        add_term(programme, is_made, -most)
        end_row(programme, -UNBOUNDED, 0)


@inlined
def _add_units_of(builder: Builder, stop: int) -> None:
    table = builder.shop.options
    for option in range(table.size[0]):
        if table.stop[option] == stop and table.variable[option] != NONE:
            add_term(builder.shop.programme, table.variable[option], 1)
