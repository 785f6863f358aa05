"""The figures and small tables of the page."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from lto.problems.pods.instance import Instance, Station
from lto.problems.pods.plan import figures, throughput
from lto.problems.pods.report.activity import Activity
from lto.reporting.parts import Figure
from lto.reporting.wording import Clock, duration
from lto.words import amount, counted

_MOST_SCARCE_SKUS = 5


class StationRow(NamedTuple):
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
    name: str
    orders: int
    units: int


def facts(instance: Instance) -> list[str]:
    house = instance.warehouse
    horizon = f"{counted(house.periods, 'period')} of {duration(house.period_s)}"
    return [
        counted(len(instance.orders), "order"),
        counted(len(instance.stations), "station"),
        counted(len(instance.pods), "pod"),
        f"{horizon} ({duration(house.periods * house.period_s)})",
    ]


def headline(activity: Activity, clock: Clock) -> list[Figure]:
    instance, house = activity.instance, activity.instance.warehouse
    found, units = figures(instance, activity.plan), throughput(instance, activity.plan)
    ordered = sum(sum(lines.values()) for lines in instance.orders.values())
    last, visits, busy = found["last_pick_period"], found["visits"], found["utilization"]
    return [
        _share("Units picked", units, ordered, "ordered"),
        _share("Orders served", len(activity.spans), len(instance.orders), "orders"),
        *_lateness(activity),
        Figure(
            "Last pick",
            clock.time(last * house.period_s),
            f"in period {last:,} of {house.periods:,}",
        )
        if last
        else Figure("Last pick", "none", "nothing is picked"),
        Figure("Pickers busy", f"{busy:.0%}", "of their time, picking or changing pods", busy),
        Figure(
            "Units a visit",
            amount(found["picks_per_visit"]),
            f"over {counted(visits, 'pod visit')}",
        ),
    ]


def station_rows(activity: Activity) -> list[StationRow]:
    return [_station_row(activity, name) for name in activity.visits]


def reasons(activity: Activity) -> list[Tally]:
    return _tallies([(order.reason, order.units) for order in activity.unserved])


def scarce_skus(activity: Activity) -> list[Tally]:
    held_up = [(order.sku, order.units) for order in activity.unserved if order.sku]
    return _tallies(held_up)[:_MOST_SCARCE_SKUS]


def _share(label: str, part: int, whole: int, what: str) -> Figure:
    return Figure(label, amount(part), f"of {whole:,} {what}", part / max(1, whole))


def _lateness(activity: Activity) -> Iterator[Figure]:
    instance = activity.instance
    if due := {order for order, terms in instance.terms.items() if terms.due_period is not None}:
        longest_s = max(activity.late.values(), default=0) * instance.warehouse.period_s
        remarks = [f"by up to {duration(longest_s)}" if longest_s else "all served in time"]
        if left_out := len(due - activity.spans.keys()):
            remarks.append(f"{left_out:,} with a due time not served")
        yield Figure("Orders served late", amount(len(activity.late)), "; ".join(remarks))


def _station_row(activity: Activity, name: str) -> StationRow:
    house, visits = activity.instance.warehouse, activity.visits[name]
    lines = [line for visit in visits for line in visit.lines]
    orders, units = {line.order for line in lines}, sum(line.quantity for line in lines)
    return StationRow(
        name,
        activity.instance.stations[name],
        orders=len(orders),
        units=units,
        visits=len(visits),
        busy=(units * house.pick_s + len(visits) * house.pod_s) / (house.periods * house.period_s),
        most_open=activity.at_once(activity.spans[order] for order in orders).max(),
        longest_queue=activity.at_once((visit.arrival, visit.period) for visit in visits).max(),
        last_period=max((visit.period for visit in visits if visit.lines), default=None),
    )


def _tallies(orders: list[tuple[str, int]]) -> list[Tally]:
    units = Counter[str]()
    for name, wanted in orders:
        units[name] += wanted
    return [Tally(name, n, units[name]) for name, n in Counter(n for n, _ in orders).most_common()]
