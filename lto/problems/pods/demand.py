"""Orders and stock as numbered arrays."""

from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lto.arrays import Flags, Ints, ints, members_of, starts_of, totals
from lto.problems.pods.instance import Instance
from lto.problems.pods.preferences import weights_of

NEVER_DUE = 2**40
ANY_STATION = -1

Bins = dict[str, list[tuple[int, int]]]


class Demand(NamedTuple):
    """The orders that stock and time allow, and the stock that they could use.

    A line is one SKU of one order. A bin is one SKU on one pod. An array named ``*_lines`` or
    ``*_bins`` holds offsets: order ``k`` has lines ``order_lines[k]:order_lines[k + 1]``.
    """

    order_lines: Ints
    order_units: Ints
    order_release: Ints
    order_due: Ints
    order_weight: Ints
    order_station: Ints  # Only the decompositions tie an order to one.
    line_order: Ints
    line_sku: Ints
    line_units: Ints
    sku_bins: Ints
    bin_pod: Ints
    bin_units: Ints

    def sku_stock(self, bin_left: Ints) -> Ints:
        return np.diff(starts_of(bin_left)[self.sku_bins])

    def in_stock(self, bin_left: Ints) -> Flags:
        """By order: whether so much stock would do for all its lines."""
        enough = np.ones(len(self.order_units), bool)
        enough[self.line_order[self.line_units > self.sku_stock(bin_left)[self.line_sku]]] = False
        return enough

    def assigned(self, stations: Ints, shares: Ints) -> tuple["Demand", Ints]:
        """The orders that have a station. Also returns which lines those have.

        Each share (a line, a bin and units) becomes a bin, of a SKU that no other line wants.
        """
        line, source, units = shares.T
        tied = self._replace(
            order_station=stations,
            line_sku=np.arange(len(self.line_sku)),
            sku_bins=starts_of(np.bincount(line, minlength=len(self.line_sku))),
            bin_pod=self.bin_pod[source],
        )
        return tied.part(np.flatnonzero(stations != ANY_STATION), ints(units), first_period=0)

    def most_pressing_first(self) -> Ints:
        """The orders by priority, then by due period, and then the largest first."""
        return np.lexsort((-self.order_units, self.order_due, -self.order_weight))

    def part(self, orders: Ints, bin_left: Ints, first_period: int) -> tuple["Demand", Ints]:
        """Some orders, with `first_period` as period 0. Also returns which SKUs they want."""
        line_order, lines = members_of(self.order_lines, orders)
        skus, line_sku = np.unique(self.line_sku[lines], return_inverse=True)
        bin_sku, bins = members_of(self.sku_bins, skus)
        bin_sku, bins = bin_sku[bin_left[bins] > 0], bins[bin_left[bins] > 0]
        due = self.order_due[orders]
        return Demand(
            order_lines=starts_of(np.diff(self.order_lines)[orders]),
            order_units=self.order_units[orders],
            order_release=np.maximum(1, self.order_release[orders] - first_period),
            order_due=np.where(due == NEVER_DUE, NEVER_DUE, due - first_period),
            order_weight=self.order_weight[orders] // self.order_weight[orders].min(),
            order_station=self.order_station[orders],
            line_order=line_order,
            line_sku=line_sku,
            line_units=self.line_units[lines],
            sku_bins=starts_of(np.bincount(bin_sku, minlength=len(skus))),
            bin_pod=self.bin_pod[bins],
            bin_units=bin_left[bins],
        ), skus


def demand_of(
    instance: Instance, most_units: Callable[[int], int]
) -> tuple[Demand, list[str], list[str]]:
    """With the names of its orders and SKUs. A station picks `most_units` in so many periods."""
    bins = _bins_of_wanted_skus(instance)
    orders = _possible_orders(instance, bins, most_units)
    sku_index = {sku: k for k, sku in enumerate(bins)}
    lines = [
        (k, sku_index[sku], units)
        for k, order in enumerate(orders)
        for sku, units in instance.orders[order].items()
        if units
    ]
    order, sku, units = map(ints, ints(lines).reshape(-1, 3).T)
    pod, stock = map(ints, ints([b for held in bins.values() for b in held]).reshape(-1, 2).T)
    terms = [instance.terms_of(name) for name in orders]
    weights = weights_of(instance.terms_of(name).priority for name in instance.orders)
    demand = Demand(
        order_lines=starts_of(np.bincount(order, minlength=len(orders))),
        order_units=totals(order, units, len(orders)),
        order_release=ints([it.release_period or 1 for it in terms]),
        order_due=ints([NEVER_DUE if it.due_period is None else it.due_period for it in terms]),
        order_weight=ints([weights[it.priority] for it in terms]),
        order_station=np.full(len(orders), ANY_STATION),
        line_order=order,
        line_sku=sku,
        line_units=units,
        sku_bins=starts_of([len(held) for held in bins.values()]),
        bin_pod=pod,
        bin_units=stock,
    )
    return demand, orders, list(bins)


def _bins_of_wanted_skus(instance: Instance) -> Bins:
    wanted = {sku for lines in instance.orders.values() for sku in lines}
    bins = defaultdict(list)
    for index, pod in enumerate(instance.pods):
        for sku, units in instance.inventory.get(pod, {}).items():
            if units and sku in wanted:
                bins[sku].append((index, units))
    return dict(bins)


def _possible_orders(instance: Instance, bins: Bins, most_units: Callable[[int], int]) -> list[str]:
    stock = {sku: sum(units for _, units in held) for sku, held in bins.items()}

    def periods_for(order: str) -> int:
        return instance.warehouse.periods + 1 - (instance.terms_of(order).release_period or 1)

    return [
        order
        for order, lines in instance.orders.items()
        if 0 < sum(lines.values()) <= most_units(periods_for(order))
        and all(units <= stock.get(sku, 0) for sku, units in lines.items())
    ]
