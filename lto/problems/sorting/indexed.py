"""A wave as numbered arrays, which is what every method works on.

Pieces, orders, SKUs and points are numbered from 0, and the points go nearest first. A *line* is
an order's demand for one SKU.

A point for each order is always enough, so methods work with exactly that many. Where the sorter
has fewer, the rest are made up. These *overflow points* lie far away, so that a search leaves them
if it can, and an allocation that uses one gives no valid plan.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lto.arrays import Ints, ints, starts_of, totals
from lto.problems.sorting.instance import Instance, Orders

# A trip to an overflow point takes at least so many times as long as any real one.
OVERFLOW_FACTOR = 4


class Demand(NamedTuple):
    """The lines of all orders, one order after another.

    Attributes
    ----------
    line_starts
        By order, and one more: order ``k`` has the lines ``line_starts[k]:line_starts[k + 1]``.
    line_order, line_sku
        By line: its order, and the SKU that it wants.
    line_pieces
        By line: how many pieces it wants.
    """

    line_starts: Ints
    line_order: Ints
    line_sku: Ints
    line_pieces: Ints

    @property
    def order_count(self) -> int:
        """How many orders there are."""
        return len(self.line_starts) - 1

    def lines_of(self, order: int) -> range:
        """The numbers of an order's lines."""
        return range(self.line_starts[order], self.line_starts[order + 1])

    def pieces_by_order(self) -> Ints:
        """By order: how many pieces it wants."""
        return totals(self.line_order, self.line_pieces, self.order_count)

    def pieces_by_sku(self) -> Ints:
        """By SKU: how many pieces all orders want."""
        return totals(self.line_sku, self.line_pieces, self.line_sku.max() + 1)


class Spreads(NamedTuple):
    """By order: its `first` piece and its `last`."""

    first: Ints
    last: Ints

    @classmethod
    def of(cls, piece_order: Ints, order_count: int) -> "Spreads":
        """The spreads that follow from each piece's order."""
        pieces = np.arange(len(piece_order))
        first = np.zeros(order_count, np.int64)
        last = np.zeros(order_count, np.int64)
        # Of several writes to one order, the final one stays.
        first[piece_order[::-1]] = pieces[::-1]
        last[piece_order] = pieces
        return cls(first=first, last=last)

    @property
    def lengths(self) -> Ints:
        """By order: how many pieces its spread covers, with both ends."""
        return self.last - self.first + 1


class Allocation(NamedTuple):
    """What a method decides. The robots and the slots follow from it.

    Attributes
    ----------
    piece_order
        By piece: the order that gets it.
    order_point
        By order: its collection point.
    """

    piece_order: Ints
    order_point: Ints

    def spreads(self) -> Spreads:
        """Each order's first piece and its last."""
        return Spreads.of(self.piece_order, len(self.order_point))


@dataclass(frozen=True)
class Setup:
    """The orders, the points and the fleet: all that is known before the first piece arrives.

    Attributes
    ----------
    order_ids
        By order: its id. Orders that want nothing are left out.
    sku_numbers
        By the id of a SKU: its number.
    demand
        What the orders want.
    order_sizes
        By order: how many pieces it wants.
    point_ids
        By real point: its id. There are no more of them than orders.
    point_trips
        By point, with the overflow points: its round trip, in slots.
    robots
        The size of the fleet, but no more than there are pieces.
    """

    order_ids: list[str]
    sku_numbers: dict[str, int]
    demand: Demand
    order_sizes: Ints
    point_ids: list[str]
    point_trips: Ints
    robots: int

    @classmethod
    def of(cls, orders: Orders, points: dict[str, int], robots: int) -> "Setup":
        """Number the orders and the points, which are given as in an `Instance`."""
        order_ids = [order for order, lines in orders.items() if any(lines.values())]
        demand, sku_numbers = _numbered_lines([orders[order] for order in order_ids])
        order_sizes = demand.pieces_by_order()

        nearest_first = sorted(points, key=lambda point: points[point])
        point_ids = nearest_first[: len(order_ids)]
        point_trips = OVERFLOW_FACTOR * max(points.values(), default=1) + np.arange(len(order_ids))
        point_trips[: len(point_ids)] = [points[point] for point in point_ids]

        return cls(
            order_ids=order_ids,
            sku_numbers=sku_numbers,
            demand=demand,
            order_sizes=order_sizes,
            point_ids=point_ids,
            point_trips=ints(point_trips),
            robots=min(robots, int(order_sizes.sum())),
        )

    @property
    def order_count(self) -> int:
        """How many orders want anything."""
        return len(self.order_ids)

    @property
    def point_count(self) -> int:
        """How many points are real. Those with a higher number are overflow points."""
        return len(self.point_ids)


def _numbered_lines(orders: list[dict[str, int]]) -> tuple[Demand, dict[str, int]]:
    """The lines that want anything, and the numbers that their SKUs were given."""
    sku_numbers: dict[str, int] = {}
    line_order = []
    line_sku = []
    line_pieces = []
    for order, lines in enumerate(orders):
        for sku, pieces in lines.items():
            if pieces:
                line_order.append(order)
                line_sku.append(sku_numbers.setdefault(sku, len(sku_numbers)))
                line_pieces.append(pieces)

    demand = Demand(
        line_starts=starts_of(np.bincount(ints(line_order))),
        line_order=ints(line_order),
        line_sku=ints(line_sku),
        line_pieces=ints(line_pieces),
    )
    return demand, sku_numbers


@dataclass(frozen=True)
class IndexedInstance:
    """A whole wave, with the sequence of its pieces.

    Attributes
    ----------
    setup
        The orders, the points and the fleet.
    piece_sku
        By piece, in the sequence of arrival: its SKU.
    """

    setup: Setup
    piece_sku: Ints

    @classmethod
    def of(cls, instance: Instance) -> "IndexedInstance":
        """Number an instance whose pieces are those that its orders want."""
        setup = Setup.of(instance.orders, instance.points, instance.warehouse.robots)
        piece_sku = ints([setup.sku_numbers[sku] for sku in instance.pieces])
        return cls(setup=setup, piece_sku=piece_sku)

    @property
    def piece_count(self) -> int:
        """How many pieces arrive."""
        return len(self.piece_sku)

    @cached_property
    def sku_pieces(self) -> Ints:
        """All pieces, one SKU after another, and in the sequence of arrival within each."""
        return np.argsort(self.piece_sku, kind="stable")

    @cached_property
    def sku_starts(self) -> Ints:
        """By SKU, and one more: where its pieces begin in `sku_pieces`."""
        return starts_of(np.bincount(self.piece_sku))

    def pieces_of(self, sku: int) -> Ints:
        """The pieces of one SKU, in the sequence of arrival."""
        return self.sku_pieces[self.sku_starts[sku] : self.sku_starts[sku + 1]]

    def order_trips(self, allocation: Allocation) -> Ints:
        """By order: the round trip to its point, in slots."""
        return self.setup.point_trips[allocation.order_point]

    def piece_trips(self, allocation: Allocation) -> Ints:
        """By piece: the round trip to its order's point, in slots."""
        return self.order_trips(allocation)[allocation.piece_order]

    def travel(self, allocation: Allocation) -> int:
        """The sum of all pieces' round trips, in slots."""
        return int(self.setup.order_sizes @ self.order_trips(allocation))

    def fits(self, allocation: Allocation) -> bool:
        """Whether an allocation uses no overflow point."""
        return bool(allocation.order_point.max() < self.setup.point_count)
