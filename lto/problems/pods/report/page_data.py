"""The orders, visits and picks of a plan, for the page's scripts.

A long shift has tens of thousands of each, so no record names its owner. Visits come in the
sequence of their stations, picks in that of their visits, and each owner says how many are its own.
An order goes by its index. ``assets/shift.js`` links them up again.
"""

from collections.abc import Iterator

from lto.files.tables.table import plain_value
from lto.problems.pods.instance import Instance
from lto.problems.pods.report.activity import Activity, Visit, terms_in_use
from lto.problems.pods.report.floor_data import floor_data, traffic_data
from lto.reporting.columns import in_columns

# What the scripts call each field of an order's terms.
_TERM_NAMES = {"release_period": "release", "due_period": "due", "priority": "priority"}


def page_data(activity: Activity) -> dict[str, object]:
    """The argument of ``draw`` in ``assets/report.js``."""
    return {
        "shift": _shift_data(activity),
        "floor": floor_data(activity),
        "traffic": traffic_data(activity),
    }


def _shift_data(activity: Activity) -> dict[str, object]:
    instance = activity.instance
    warehouse = instance.warehouse
    order_index = {order: index for index, order in enumerate(instance.orders)}
    visits = [visit for at_station in activity.visits.values() for visit in at_station]

    stations = (
        {"name": station, "visitCount": len(at_station)}
        for station, at_station in activity.visits.items()
    )
    unserved = (
        {"orderIndex": order_index[left.order], "reason": left.reason, "detail": left.detail}
        for left in activity.unserved
    )
    return {
        "periods": warehouse.periods,
        "periodS": warehouse.period_s,
        "pickS": warehouse.pick_s,
        "podS": warehouse.pod_s,
        "terms": [_TERM_NAMES[field] for field in terms_in_use(instance)],
        "stations": in_columns(stations),
        "orders": in_columns(_order_records(instance)),
        "visits": in_columns(_visit_records(visits), coded={"pod"}),
        "picks": in_columns(_pick_records(visits, order_index), coded={"sku"}),
        "unserved": in_columns(unserved, coded={"reason", "detail"}),
    }


def _order_records(instance: Instance) -> Iterator[dict[str, object]]:
    fields = terms_in_use(instance)
    for order, lines in instance.orders.items():
        record: dict[str, object] = {"name": order, "units": sum(lines.values())}
        for field in fields:
            record[_TERM_NAMES[field]] = plain_value(getattr(instance.terms_of(order), field))
        yield record


def _visit_records(visits: list[Visit]) -> Iterator[dict[str, object]]:
    for visit in visits:
        yield {
            "period": visit.period,
            "pod": visit.pod,
            "periodsWaited": visit.period - visit.arrival,
            "pickCount": len(visit.lines),
        }


def _pick_records(visits: list[Visit], order_index: dict[str, int]) -> Iterator[dict[str, object]]:
    for visit in visits:
        for line in visit.lines:
            yield {
                "orderIndex": order_index[line.order],
                "sku": line.sku,
                "quantity": line.quantity,
            }
