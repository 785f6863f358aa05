"""Why each order that a plan leaves out is left out."""

import math
from collections import Counter
from typing import NamedTuple

from lto.problems.pods.instance import TOLERANCE, Instance
from lto.problems.pods.plan import Plan

SHORT, NO_TIME, IMPOSSIBLE, EMPTY = "short of stock", "no time left", "impossible", "empty"
_MOST_SKUS_NAMED = 5


class Unserved(NamedTuple):
    order: str
    units: int
    reason: str
    sku: str  # The first that is short, or empty.
    detail: str


def unserved(instance: Instance, plan: Plan) -> list[Unserved]:
    served = {pick.order for pick in plan.picks}
    waiting = {order: lines for order, lines in instance.orders.items() if order not in served}
    stock = Counter(dict.fromkeys((sku for lines in waiting.values() for sku in lines), 0))
    for shelf in instance.inventory.values():
        for sku in shelf.keys() & stock.keys():
            stock[sku] += shelf[sku]
    left = stock.copy()
    for pick in plan.picks:
        left[pick.sku] -= pick.quantity
    return [
        Unserved(order, sum(lines.values()), *_explain(instance, order, stock, left))
        for order, lines in waiting.items()
    ]


def _explain(
    instance: Instance, order: str, stock: Counter[str], left: Counter[str]
) -> tuple[str, str, str]:
    lines = instance.orders[order]
    if not any(lines.values()):
        return EMPTY, "", "wants no units"
    # What no plan could mend comes first.
    for supply, words in ((stock, "in stock"), (left, "left by the planned orders")):
        if short := [sku for sku, units in lines.items() if units > supply[sku]]:
            named = [f"wants {lines[sku]} of {sku}, with {supply[sku]} {words}" for sku in short]
            if (more := len(short) - _MOST_SKUS_NAMED) > 0:
                named[_MOST_SKUS_NAMED:] = [f"and {more} more"]
            return SHORT, short[0], "; ".join(named)
    reason, detail = _obstacle(instance, order)
    return reason, "", detail


def _obstacle(instance: Instance, order: str) -> tuple[str, str]:
    house, units = instance.warehouse, sum(instance.orders[order].values())
    picking_s = house.period_s + TOLERANCE - house.pod_s
    if house.robots == 0:
        return IMPOSSIBLE, "there are no robots"
    if house.intersection_capacity is not None and house.intersection_capacity + TOLERANCE < 1:
        return IMPOSSIBLE, "no intersection has room for one pod"
    if picking_s < house.pick_s:
        return IMPOSSIBLE, "a visit with one pick takes longer than a period"
    needed = math.ceil(units / (picking_s // house.pick_s)) if house.pick_s else 1
    if needed > 1 and not any(station.open_orders for station in instance.stations.values()):
        return IMPOSSIBLE, f"takes {needed} periods or more, and no station keeps orders open"
    release = instance.terms_of(order).release_period or 1
    if release > house.periods:
        return NO_TIME, f"is released in period {release}, and the last is {house.periods}"
    if needed > (available := house.periods - release + 1):
        return NO_TIME, f"takes {needed} periods or more at a station, and has {available}"
    return NO_TIME, f"is in stock, but this plan has no place for it by period {house.periods}"
