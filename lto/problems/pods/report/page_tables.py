"""The small tables that the page's template writes: the stations, and what is left unserved."""

from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from lto.problems.pods.instance import Station
from lto.problems.pods.report.activity import Activity, Span
from lto.problems.pods.unserved import Unserved

_MOST_SCARCE_SKUS = 5


class StationRow(NamedTuple):
    """A station's work over the whole shift.

    Attributes
    ----------
    limits
        The station itself, with its places for orders and for waiting pods.
    orders, units, visits
        How many it serves, picks and gets.
    busy
        The share of the shift that its picker spends picking or changing pods.
    most_open, longest_queue
        The most orders that are open, and pods that wait, in any period.
    last_period
        That of its last pick, if it has any.
    """

    name: str
    limits: Station
    orders: int
    units: int
    visits: int
    busy: float
    most_open: int
    longest_queue: int
    last_period: int | None


class Tally(NamedTuple):
    """How many unserved orders have a reason or a SKU in common, and all the units they want."""

    name: str
    orders: int
    units: int


def station_rows(activity: Activity) -> list[StationRow]:
    """A row for each station, in the instance's sequence."""
    return [_station_row(activity, station) for station in activity.instance.stations]


def unserved_reasons(activity: Activity) -> list[Tally]:
    """The unserved orders by their reason, the most common first."""
    return _tallies(activity.unserved, name_of=lambda order: order.reason)


def scarce_skus(activity: Activity) -> list[Tally]:
    """The SKUs that hold up the most orders. An order counts under the first that it lacks."""
    short_of_stock = [order for order in activity.unserved if order.sku]
    return _tallies(short_of_stock, name_of=lambda order: order.sku)[:_MOST_SCARCE_SKUS]


def _station_row(activity: Activity, station: str) -> StationRow:
    warehouse = activity.instance.warehouse
    visits = activity.visits[station]
    lines = [line for visit in visits for line in visit.lines]
    orders = {line.order for line in lines}
    units = sum(line.quantity for line in lines)

    busy_s = units * warehouse.pick_s + len(visits) * warehouse.pod_s
    open_spans = [activity.open_spans[order] for order in orders]
    waits = [Span(start=visit.arrival, end=visit.period) for visit in visits]
    return StationRow(
        name=station,
        limits=activity.instance.stations[station],
        orders=len(orders),
        units=units,
        visits=len(visits),
        busy=busy_s / (warehouse.periods * warehouse.period_s),
        most_open=int(activity.count_by_period(open_spans).max()),
        longest_queue=int(activity.count_by_period(waits).max()),
        last_period=max((visit.period for visit in visits if visit.lines), default=None),
    )


def _tallies(orders: list[Unserved], name_of: Callable[[Unserved], str]) -> list[Tally]:
    order_counts = Counter[str]()
    unit_counts = Counter[str]()
    for order in orders:
        order_counts[name_of(order)] += 1
        unit_counts[name_of(order)] += order.units

    return [
        Tally(name=name, orders=count, units=unit_counts[name])
        for name, count in order_counts.most_common()
    ]
