"""Why each order that a plan leaves out is left out."""

import math
from collections import Counter
from typing import NamedTuple

from lto.problems.pods.instance import TOLERANCE, Instance
from lto.problems.pods.plan import Plan

# The reasons.
SHORT = "short of stock"
NO_TIME = "no time left"
IMPOSSIBLE = "impossible"
EMPTY = "empty"

_MOST_SKUS_NAMED = 5


class Unserved(NamedTuple):
    """An order that a plan leaves out: a row of ``unserved.csv``.

    Attributes
    ----------
    order, units
        Its id, and all the units that it wants.
    reason
        `SHORT`, `NO_TIME`, `IMPOSSIBLE` or `EMPTY`.
    sku
        The first that is short, or else empty.
    detail
        The reason as a phrase, with its numbers.
    """

    order: str
    units: int
    reason: str
    sku: str
    detail: str


class _Cause(NamedTuple):
    reason: str
    detail: str
    sku: str = ""


def unserved(instance: Instance, plan: Plan) -> list[Unserved]:
    """The orders without a pick in the plan, in the instance's sequence."""
    served = {pick.order for pick in plan.picks}
    left_out = {order: lines for order, lines in instance.orders.items() if order not in served}

    stock = _stock_of(instance, skus={sku for lines in left_out.values() for sku in lines})
    stock_left = stock.copy()
    for pick in plan.picks:
        stock_left[pick.sku] -= pick.quantity

    rows = []
    for order, lines in left_out.items():
        cause = _cause(instance, order, stock, stock_left)
        row = Unserved(
            order=order,
            units=sum(lines.values()),
            reason=cause.reason,
            sku=cause.sku,
            detail=cause.detail,
        )
        rows.append(row)
    return rows


def _stock_of(instance: Instance, skus: set[str]) -> Counter[str]:
    """The units of some SKUs, on all pods together."""
    stock: Counter[str] = Counter()
    for shelf in instance.inventory.values():
        for sku in skus.intersection(shelf):
            stock[sku] += shelf[sku]
    return stock


def _cause(instance: Instance, order: str, stock: Counter[str], stock_left: Counter[str]) -> _Cause:
    lines = instance.orders[order]
    if not any(lines.values()):
        return _Cause(EMPTY, "wants no units")
    # A shortage that no plan could mend comes first.
    return (
        _shortage(lines, stock, "in stock")
        or _shortage(lines, stock_left, "left by the planned orders")
        or _obstacle(instance, order)
    )


def _shortage(lines: dict[str, int], supply: Counter[str], supply_name: str) -> _Cause | None:
    """Which of an order's lines want more than the supply has, if any do."""
    short = [sku for sku, units in lines.items() if units > supply[sku]]
    if not short:
        return None

    named = short[:_MOST_SKUS_NAMED]
    phrases = [f"wants {lines[sku]} of {sku}, with {supply[sku]} {supply_name}" for sku in named]
    if len(short) > len(named):
        phrases.append(f"and {len(short) - len(named)} more")
    return _Cause(SHORT, "; ".join(phrases), sku=short[0])


def _obstacle(instance: Instance, order: str) -> _Cause:
    """What keeps out an order that is in stock. Time is blamed only where more of it could help."""
    warehouse = instance.warehouse
    capacity = warehouse.intersection_capacity
    picking_s = warehouse.period_s + TOLERANCE - warehouse.pod_s
    if warehouse.robots == 0:
        return _Cause(IMPOSSIBLE, "there are no robots")
    if capacity is not None and capacity + TOLERANCE < 1:
        return _Cause(IMPOSSIBLE, "no intersection has room for one pod")
    if picking_s < warehouse.pick_s:
        return _Cause(IMPOSSIBLE, "a visit with one pick takes longer than a period")

    needed = 1
    if warehouse.pick_s:
        units_per_period = picking_s // warehouse.pick_s
        needed = math.ceil(sum(instance.orders[order].values()) / units_per_period)
    if needed > 1 and not any(station.open_orders for station in instance.stations.values()):
        detail = f"takes {needed} periods or more, and no station keeps orders open"
        return _Cause(IMPOSSIBLE, detail)

    release = instance.terms_of(order).release_period or 1
    last = warehouse.periods
    available = last - release + 1
    if release > last:
        return _Cause(NO_TIME, f"is released in period {release}, and the last is {last}")
    if needed > available:
        return _Cause(NO_TIME, f"takes {needed} periods or more at a station, and has {available}")
    return _Cause(NO_TIME, f"is in stock, but this plan has no place for it by period {last}")
