"""Orders and stock as numbered arrays."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from lto.arrays import Flags, Ints, ints, members_of, starts_of, totals
from lto.problems.pods.indexed.warehouse import IndexedWarehouse
from lto.problems.pods.instance import Instance, Terms
from lto.problems.pods.preferences import weights_of

NEVER_DUE = 2**40
ANY_STATION = -1


class Demand(NamedTuple):
    """The orders that stock and time allow, and the stock that they could use.

    A line is one SKU of one order. A bin is one SKU on one pod. Where a method takes `bin_left`,
    that is the units which each bin still holds.

    Attributes
    ----------
    order_lines
        Offsets: order ``k`` has the lines from ``order_lines[k]`` up to ``order_lines[k + 1]``.
    order_units
        By order: the units of all its lines.
    order_release, order_due
        By order: the first period in which it may be picked, and its due period or `NEVER_DUE`.
    order_weight
        By order: what each of its units counts, for its priority.
    order_station
        By order: the station that it is tied to, or `ANY_STATION`. Only the decompositions tie any.
    line_order, line_sku, line_units
        By line: its order, its SKU, and the units that it wants.
    sku_bins
        Offsets, by SKU, into the bins.
    bin_pod, bin_units
        By bin: its pod, and the units that it holds at first.
    """

    order_lines: Ints
    order_units: Ints
    order_release: Ints
    order_due: Ints
    order_weight: Ints
    order_station: Ints
    line_order: Ints
    line_sku: Ints
    line_units: Ints
    sku_bins: Ints
    bin_pod: Ints
    bin_units: Ints

    def lines_of(self, order: int) -> range:
        """The numbers of an order's lines."""
        return range(self.order_lines[order], self.order_lines[order + 1])

    def line_with(self, order: int, sku: int) -> int:
        """The line in which an order wants a SKU."""
        return _find(sku, self.line_sku, self.order_lines[order], self.order_lines[order + 1])

    def bin_with(self, pod: int, sku: int) -> int:
        """The bin in which a pod holds a SKU."""
        return _find(pod, self.bin_pod, self.sku_bins[sku], self.sku_bins[sku + 1])

    def stocked_bins(self, line: int, bin_left: Ints) -> Ints:
        """The bins of a line's SKU that are not empty."""
        sku = self.line_sku[line]
        bins = np.arange(self.sku_bins[sku], self.sku_bins[sku + 1])
        return bins[bin_left[bins] > 0]

    def sku_stock(self, bin_left: Ints) -> Ints:
        """By SKU: the units in all its bins."""
        units_before_bin = starts_of(bin_left)
        return np.diff(units_before_bin[self.sku_bins])

    def in_stock(self, bin_left: Ints) -> Flags:
        """By order: whether the stock would do for all its lines."""
        line_is_short = self.line_units > self.sku_stock(bin_left)[self.line_sku]
        has_enough = np.ones(len(self.order_units), bool)
        has_enough[self.line_order[line_is_short]] = False
        return has_enough

    def most_pressing_first(self) -> Ints:
        """The orders by priority, then by due period, and then the largest first."""
        return np.lexsort((-self.order_units, self.order_due, -self.order_weight))

    def part(self, orders: Ints, bin_left: Ints, first_period: int) -> tuple["Demand", Ints]:
        """Some orders and the stock that is left for them, with `first_period` as period 0.

        Everything is numbered afresh. Also returns, by new SKU, its number here.
        """
        line_order, lines = members_of(self.order_lines, orders)
        skus, line_sku = np.unique(self.line_sku[lines], return_inverse=True)

        bin_sku, bins = members_of(self.sku_bins, skus)
        is_stocked = bin_left[bins] > 0
        bin_sku = bin_sku[is_stocked]
        bins = bins[is_stocked]

        due = self.order_due[orders]
        weights = self.order_weight[orders]
        part = Demand(
            order_lines=starts_of(np.diff(self.order_lines)[orders]),
            order_units=self.order_units[orders],
            order_release=np.maximum(1, self.order_release[orders] - first_period),
            order_due=np.where(due == NEVER_DUE, NEVER_DUE, due - first_period),
            order_weight=weights // weights.min(),
            order_station=self.order_station[orders],
            line_order=line_order,
            line_sku=line_sku,
            line_units=self.line_units[lines],
            sku_bins=starts_of(np.bincount(bin_sku, minlength=len(skus))),
            bin_pod=self.bin_pod[bins],
            bin_units=bin_left[bins],
        )
        return part, skus

    def assigned(self, stations: Ints, shares: Ints) -> tuple["Demand", Ints]:
        """The orders that have a station, with each line tied to its shares of bins.

        Each line gets a SKU that no other wants, and each of its shares becomes a bin of that SKU.
        Also returns, by new line, its number here.

        Parameters
        ----------
        stations
            By order: its station, or `ANY_STATION` to leave it out.
        shares
            Rows of a line, a bin and the units that the line may have from it, sorted by line.
        """
        share_line, share_bin, share_units = shares.T
        lines = len(self.line_sku)
        tied = self._replace(
            order_station=stations,
            line_sku=np.arange(lines),
            sku_bins=starts_of(np.bincount(share_line, minlength=lines)),
            bin_pod=self.bin_pod[share_bin],
        )
        orders = np.flatnonzero(stations != ANY_STATION)
        return tied.part(orders, bin_left=ints(share_units), first_period=0)


def _find(value: int, values: Ints, start: int, end: int) -> int:
    """The first index of a value, from `start` up to `end`."""
    return int(start + values[start:end].tolist().index(value))


class _Bin(NamedTuple):
    pod: int
    units: int


class _Line(NamedTuple):
    order: int
    sku: int
    units: int


def index_demand(
    instance: Instance, warehouse: IndexedWarehouse
) -> tuple[Demand, list[str], list[str]]:
    """An instance's demand, the ids of its orders, and the ids of its SKUs."""
    bins_by_sku = _bins_of_wanted_skus(instance)
    skus = list(bins_by_sku)
    bins = [held for sku in skus for held in bins_by_sku[sku]]

    orders = _possible_orders(instance, warehouse, bins_by_sku)
    lines = _lines_of(instance, orders, skus)
    line_order = ints([line.order for line in lines])
    line_units = ints([line.units for line in lines])

    order_terms = [instance.terms_of(order) for order in orders]
    weights = weights_of(instance.terms_of(order).priority for order in instance.orders)
    demand = Demand(
        order_lines=starts_of(np.bincount(line_order, minlength=len(orders))),
        order_units=totals(line_order, line_units, len(orders)),
        order_release=ints([_release_period(terms) for terms in order_terms]),
        order_due=ints([_due_period(terms) for terms in order_terms]),
        order_weight=ints([weights[terms.priority] for terms in order_terms]),
        order_station=np.full(len(orders), ANY_STATION),
        line_order=line_order,
        line_sku=ints([line.sku for line in lines]),
        line_units=line_units,
        sku_bins=starts_of([len(bins_by_sku[sku]) for sku in skus]),
        bin_pod=ints([held.pod for held in bins]),
        bin_units=ints([held.units for held in bins]),
    )
    return demand, orders, skus


def _bins_of_wanted_skus(instance: Instance) -> dict[str, list[_Bin]]:
    wanted = {sku for lines in instance.orders.values() for sku in lines}
    bins_by_sku = defaultdict(list)
    for number, pod in enumerate(instance.pods):
        for sku, units in instance.inventory.get(pod, {}).items():
            if units and sku in wanted:
                bins_by_sku[sku].append(_Bin(number, units))
    return dict(bins_by_sku)


def _possible_orders(
    instance: Instance, warehouse: IndexedWarehouse, bins_by_sku: dict[str, list[_Bin]]
) -> list[str]:
    """The orders that want something, and for which there would be stock and time on their own."""
    stock = {sku: sum(held.units for held in bins) for sku, bins in bins_by_sku.items()}
    possible = []
    for order, lines in instance.orders.items():
        periods = warehouse.periods + 1 - _release_period(instance.terms_of(order))
        has_time = 0 < sum(lines.values()) <= warehouse.most_units(periods)
        if has_time and all(units <= stock.get(sku, 0) for sku, units in lines.items()):
            possible.append(order)
    return possible


def _lines_of(instance: Instance, orders: list[str], skus: list[str]) -> list[_Line]:
    sku_numbers = {sku: number for number, sku in enumerate(skus)}
    lines = []
    for number, order in enumerate(orders):
        for sku, units in instance.orders[order].items():
            if units:
                lines.append(_Line(order=number, sku=sku_numbers[sku], units=units))
    return lines


def _release_period(terms: Terms) -> int:
    return terms.release_period or 1


def _due_period(terms: Terms) -> int:
    return NEVER_DUE if terms.due_period is None else terms.due_period
