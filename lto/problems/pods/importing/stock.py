"""Generating stock, and spreading stock over pods. A SKU has a *copy* on each pod that holds it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from math import ceil, sqrt

import numpy as np

from lto.errors import InputError
from lto.files.tables.column import quoted
from lto.files.tables.numbers import LARGEST_NUMBER
from lto.problems.pods.importing.options import Context
from lto.problems.pods.importing.own_tables import OwnPods, OwnStock
from lto.problems.pods.importing.sizing import pod_count

_SPARE_SHARE = 0.2
_MOST_COPIES = 30
# One pod reaches a station only every second period, so a large line needs several in turn.
_COPIES_FOR_LARGE_LINES = 4
_MOST_UNITS_IN_SMALL_LINE = 5


class Demand:
    """What the `orders`, which are units by order and then SKU, ask of each SKU.

    Attributes
    ----------
    units
        By SKU: the units that all orders want together.
    """

    def __init__(self, orders: Mapping[str, Mapping[str, int]]) -> None:
        self._line_units: dict[str, list[int]] = defaultdict(list)
        for lines in orders.values():
            for sku, units in lines.items():
                self._line_units[sku].append(units)
        self.units = {sku: sum(line_units) for sku, line_units in self._line_units.items()}

    def covering_stock(self) -> dict[str, int]:
        """By SKU: enough units for the orders, and some to spare."""
        return {sku: units + round(_SPARE_SHARE * units) for sku, units in self.units.items()}

    def copies(self, sku: str, stock: int) -> int:
        """On how many pods to keep a SKU's `stock`. More give more choice, and more to plan."""
        line_units = self._line_units.get(sku, [0])
        has_large_line = max(line_units) > _MOST_UNITS_IN_SMALL_LINE
        fewest = _COPIES_FOR_LARGE_LINES if has_large_line else 1
        for_popularity = ceil(sqrt(len(line_units)))
        wanted = min(max(fewest, for_popularity), _MOST_COPIES, stock)

        # No pod may hold more units than a file can state.
        return max(wanted, ceil(stock / LARGEST_NUMBER))


def complete_stock(
    context: Context,
    stock: OwnStock | None,
    pods: OwnPods | None,
    demand: Demand,
    station_count: int,
) -> dict[str, dict[str, int]]:
    """Units by pod and then SKU. The amounts and their pods are generated unless the user has them.

    `stock` and `pods` are the user's tables, or None where they have none.
    """
    locations = context.export.locations
    if stock and stock.by_pod:
        if locations:
            context.note("The stock's pods count, and the export's locations don't.")
        return stock.by_pod

    if stock:
        units_by_sku = stock.by_sku
    else:
        units_by_sku = demand.covering_stock()
        context.note(
            f"Generated stock that covers the orders with about {_SPARE_SHARE:.0%} to spare; "
            "inventory=FILE takes your own."
        )

    copies = {sku: demand.copies(sku, units) for sku, units in units_by_sku.items()}
    names = _pod_names(pods, locations, usual_count=pod_count(station_count, copies.values()))
    where = "where the export picks it" if locations else "over the pods at random"
    context.note(f"Spread each SKU's stock {where}.")
    return _spread(units_by_sku, copies, locations, names, context.rng)


def _pod_names(
    pods: OwnPods | None, locations: Mapping[str, list[str]], usual_count: int
) -> list[str]:
    """The user's pods, or else the export's locations, or else `usual_count` new names."""
    located = dict.fromkeys(pod for sku_pods in locations.values() for pod in sku_pods)
    if pods:
        for pod in located:
            if pod not in pods:
                raise InputError(f"the export's location {quoted(pod)} is not in the table of pods")
        return list(pods)
    return list(located) or [f"P{number}" for number in range(1, usual_count + 1)]


def _spread(
    units_by_sku: Mapping[str, int],
    copies: Mapping[str, int],
    locations: Mapping[str, list[str]],
    pods: Sequence[str],
    rng: np.random.Generator,
) -> dict[str, dict[str, int]]:
    """Each SKU in even shares: at its locations if it has any, or else on pods drawn for it."""
    inventory: dict[str, dict[str, int]] = {pod: {} for pod in pods}
    # Drawing from a shuffled list until it runs out fills the pods evenly, and gives no pod a SKU
    # twice.
    undrawn: list[str] = []
    for sku, units in units_by_sku.items():
        holders = locations.get(sku)
        if not holders:
            count = min(copies[sku], len(pods))
            if len(undrawn) < count:
                undrawn = [pods[index] for index in rng.permutation(len(pods)).tolist()]
            holders = [undrawn.pop() for _ in range(count)]

        # With fewer units than holders, the last ones get none.
        share, remainder = divmod(units, len(holders))
        for index, pod in enumerate(holders[:units]):
            inventory[pod][sku] = share + 1 if index < remainder else share
    return {pod: pod_stock for pod, pod_stock in inventory.items() if pod_stock}
