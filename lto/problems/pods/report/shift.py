"""Orders, visits and picks for the page's scripts: in columns, with each name written once."""

from collections.abc import Iterable
from typing import Any

from lto.files.tables.table import plain_value
from lto.problems.pods.instance import Instance, Terms
from lto.problems.pods.report.activity import Activity


def shift_data(activity: Activity) -> dict[str, Any]:
    instance, house = activity.instance, activity.instance.warehouse
    visits = [visit for at_station in activity.visits.values() for visit in at_station]
    lines = [line for visit in visits for line in visit.lines]
    numbers = {order: number for number, order in enumerate(instance.orders)}
    return {
        "periods": house.periods,
        "periodS": house.period_s,
        "pickS": house.pick_s,
        "podS": house.pod_s,
        "stations": {"name": [*activity.visits], "visits": [*map(len, activity.visits.values())]},
        "orders": _orders(instance),
        "visits": {
            "period": [visit.period for visit in visits],
            "pod": _coded(visit.pod for visit in visits),
            "waited": [visit.period - visit.arrival for visit in visits],
            "picks": [len(visit.lines) for visit in visits],
        },
        "picks": {
            "order": [numbers[line.order] for line in lines],
            "sku": _coded(line.sku for line in lines),
            "quantity": [line.quantity for line in lines],
        },
        "unserved": {
            "order": [numbers[left.order] for left in activity.unserved],
            "reason": _coded(left.reason for left in activity.unserved),
            "detail": _coded(left.detail for left in activity.unserved),
        },
    }


def terms_in_use(instance: Instance) -> list[str]:
    """The fields of `Terms` that any order has a value for."""
    return [
        field
        for field, default in Terms._field_defaults.items()
        if any(getattr(terms, field) != default for terms in instance.terms.values())
    ]


def _orders(instance: Instance) -> dict[str, list[Any]]:
    terms = [instance.terms_of(order) for order in instance.orders]
    return {
        "name": list(instance.orders),
        "units": [sum(lines.values()) for lines in instance.orders.values()],
        **{
            field.removesuffix("_period"): [plain_value(getattr(own, field)) for own in terms]
            for field in terms_in_use(instance)
        },
    }


def _coded(texts: Iterable[str]) -> dict[str, list[Any]]:
    numbers: dict[str, int] = {}
    codes = [numbers.setdefault(text, len(numbers)) for text in texts]
    return {"texts": list(numbers), "codes": codes}
