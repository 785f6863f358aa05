"""What no plan can beat, and what no plan can do without."""

import numpy as np

from lto.arrays import Ints, starts_of
from lto.errors import InputError
from lto.problems.sorting.fleet import pickups_for
from lto.problems.sorting.indexed import IndexedInstance
from lto.problems.sorting.pieces_to_orders import Belt


def least_makespan(indexed: IndexedInstance) -> int:
    """Every trip to the nearest point, or robots that are never idle between their trips.

    Their first pickups take the first slots, their last ones the last, and last trips don't count.
    """
    floor, pieces = indexed.floor, len(indexed.sequence)
    nearest = pickups_for(indexed, np.full(pieces, floor.trips[0])).slots.item(-1)
    travel = int(_shortest_trips(indexed)[: pieces - floor.robots].sum())
    return int(max(nearest, floor.robots - (-travel // floor.robots)))


def _shortest_trips(indexed: IndexedInstance) -> Ints:
    """The spreads at a point add up to the wave at most, so each point serves only so many."""
    floor, pieces = indexed.floor, len(indexed.sequence)
    spreads = Belt.of(floor.demand, indexed.sequence).least_spreads()
    best_first = np.argsort(-floor.sizes / spreads)
    room = pieces * np.arange(1, len(floor.trips) + 1)
    served = np.interp(room, starts_of(spreads[best_first]), starts_of(floor.sizes[best_first]))
    return floor.trips[np.searchsorted(served + 1e-6, np.arange(1, pieces + 1))]


def spread_limits(indexed: IndexedInstance) -> tuple[Ints, Ints]:
    """By order: the latest piece that it can begin with, and the earliest that it can end with."""
    demand, starts = indexed.floor.demand, indexed.sku_pieces
    latest = indexed.by_sku[starts[demand.line_sku + 1] - demand.line_pieces]
    earliest = indexed.by_sku[starts[demand.line_sku] + demand.line_pieces - 1]
    orders = demand.order_lines[:-1]
    return np.minimum.reduceat(latest, orders), np.maximum.reduceat(earliest, orders)


def refuse_too_few_points(indexed: IndexedInstance) -> None:
    begun, ended = spread_limits(indexed)
    pinned, length = begun <= ended, len(indexed.sequence) + 1
    changes = np.bincount(begun[pinned], minlength=length)
    changes -= np.bincount(ended[pinned] + 1, minlength=length)
    if (needed := changes.cumsum()).max() > len(indexed.floor.points):
        raise InputError(
            f"no plan fits the {len(indexed.floor.points):,} collection points: {needed.max():,} "
            f"orders must be open at piece {needed.argmax() + 1:,}"
        )
