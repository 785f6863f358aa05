"""A wave as numbered arrays, which is what every method works on. Points go nearest first."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lto.arrays import Ints, ints, starts_of, totals
from lto.problems.sorting.instance import Instance

# Methods may use a point for each order. Those that the sorter lacks are this much farther away.
OVERFLOW_FACTOR = 4


class Demand(NamedTuple):
    """Order ``k`` has lines ``order_lines[k]:order_lines[k + 1]``, each for pieces of one SKU."""

    order_lines: Ints
    line_order: Ints
    line_sku: Ints
    line_pieces: Ints

    def sizes(self) -> Ints:
        return totals(self.line_order, self.line_pieces, len(self.order_lines) - 1)

    def by_sku(self) -> Ints:
        return totals(self.line_sku, self.line_pieces, self.line_sku.max() + 1)


class Allocation(NamedTuple):
    """Each piece's order, and each order's point. The robots follow from these."""

    owners: Ints
    points: Ints

    def spreads(self) -> tuple[Ints, Ints]:
        return spreads_of(self.owners, len(self.points))


def spreads_of(owners: Ints, orders: int) -> tuple[Ints, Ints]:
    """Each order's first piece and its last."""
    first, last, pieces = np.zeros(orders, np.int64), np.zeros(orders, np.int64), len(owners)
    last[owners] = np.arange(pieces)
    first[owners[::-1]] = np.arange(pieces)[::-1]
    return first, last


class Floor:
    """All that is known before the first piece arrives."""

    def __init__(
        self, orders: dict[str, dict[str, int]], points: dict[str, int], robots: int
    ) -> None:
        wanted = {order: {s: n for s, n in lines.items() if n} for order, lines in orders.items()}
        self.orders = [order for order, lines in wanted.items() if lines]
        self.skus: dict[str, int] = {}
        lines = [
            (k, self.skus.setdefault(sku, len(self.skus)), pieces)
            for k, order in enumerate(self.orders)
            for sku, pieces in wanted[order].items()
        ]
        order, sku, pieces = map(ints, ints(lines).reshape(-1, 3).T)
        self.demand = Demand(starts_of(np.bincount(order)), order, sku, pieces)
        self.sizes = self.demand.sizes()
        self.robots = min(robots, int(pieces.sum()))
        self.points = sorted(points, key=points.__getitem__)[: len(self.orders)]
        overflow = OVERFLOW_FACTOR * max(points.values(), default=1) + np.arange(len(self.orders))
        self.trips = ints([*map(points.__getitem__, self.points), *overflow[len(self.points) :]])


@dataclass(frozen=True)
class IndexedInstance:
    floor: Floor
    sequence: Ints  # Each piece's SKU.

    @classmethod
    def of(cls, instance: Instance) -> "IndexedInstance":
        floor = Floor(instance.orders, instance.points, instance.warehouse.robots)
        return cls(floor, ints([floor.skus[sku] for sku in instance.pieces]))

    @cached_property
    def sku_pieces(self) -> Ints:
        """Offsets into `by_sku`."""
        return starts_of(np.bincount(self.sequence))

    @cached_property
    def by_sku(self) -> Ints:
        return np.argsort(self.sequence, kind="stable")

    def pieces_of(self, sku: int) -> Ints:
        return self.by_sku[self.sku_pieces[sku] : self.sku_pieces[sku + 1]]

    def trips(self, allocation: Allocation) -> Ints:
        """By piece."""
        return self.floor.trips[allocation.points[allocation.owners]]

    def fits(self, allocation: Allocation) -> bool:
        return bool(allocation.points.max() < len(self.floor.points))
