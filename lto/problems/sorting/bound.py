"""What holds for every plan: a least makespan, a least number of points, and limits on spreads."""

import math
from typing import NamedTuple

import numpy as np

from lto.arrays import Ints, starts_of
from lto.errors import InputError
from lto.problems.sorting.assignments.pieces_to_orders import least_spreads
from lto.problems.sorting.assignments.pieces_to_robots import pickups_for
from lto.problems.sorting.indexed import IndexedInstance

# Keeps a rounding error from sending a piece to a farther point, which would overstate the bound.
_TOLERANCE = 1e-6


def least_makespan(indexed: IndexedInstance) -> int:
    """A makespan that no plan can beat: the larger of two bounds."""
    return max(_makespan_at_nearest_point(indexed), _makespan_of_busy_robots(indexed))


def _makespan_at_nearest_point(indexed: IndexedInstance) -> int:
    """The makespan if every piece could go to the nearest point."""
    trips = np.full(indexed.piece_count, indexed.setup.point_trips[0])
    return pickups_for(indexed, trips).makespan


def _makespan_of_busy_robots(indexed: IndexedInstance) -> int:
    """The makespan if the robots shared the least travel evenly, and never stood idle.

    Their first pickups take the first slots, their last ones the last, and last trips don't count.
    """
    robots = indexed.setup.robots
    counted_trips = _shortest_trips(indexed)[: indexed.piece_count - robots]
    return robots + math.ceil(int(counted_trips.sum()) / robots)


def _shortest_trips(indexed: IndexedInstance) -> Ints:
    """A trip for each piece, in ascending order, that no plan's sorted trips can undercut.

    The spreads at one point add up to the wave's length at most. So the nearest ``k`` points are
    a knapsack of ``k`` such lengths, and serve no more pieces than its densest filling has.
    """
    setup = indexed.setup
    spreads = least_spreads(indexed)
    densest_first = np.argsort(-setup.order_sizes / spreads)
    spread_so_far = starts_of(spreads[densest_first])
    pieces_so_far = starts_of(setup.order_sizes[densest_first])

    # By point, for it and all that are nearer.
    capacity = indexed.piece_count * np.arange(1, len(setup.point_trips) + 1)
    most_served = np.interp(capacity, spread_so_far, pieces_so_far)

    ranks = np.arange(1, indexed.piece_count + 1)
    return setup.point_trips[np.searchsorted(most_served + _TOLERANCE, ranks)]


class SpreadLimits(NamedTuple):
    """The limits of the paper's Table 2, which hold even if an order has the pieces to itself.

    Attributes
    ----------
    latest_first
        By order: the latest piece that it can begin with.
    earliest_last
        By order: the earliest piece that it can end with.
    """

    latest_first: Ints
    earliest_last: Ints


def spread_limits(indexed: IndexedInstance) -> SpreadLimits:
    """How late each order can begin, and how early it can end."""
    demand = indexed.setup.demand
    sku_start = indexed.sku_starts[demand.line_sku]
    sku_end = indexed.sku_starts[demand.line_sku + 1]
    line_latest_first = indexed.sku_pieces[sku_end - demand.line_pieces]
    line_earliest_last = indexed.sku_pieces[sku_start + demand.line_pieces - 1]

    first_lines = demand.line_starts[:-1]
    return SpreadLimits(
        latest_first=np.minimum.reduceat(line_latest_first, first_lines),
        earliest_last=np.maximum.reduceat(line_earliest_last, first_lines),
    )


def refuse_too_few_points(indexed: IndexedInstance) -> None:
    """Raise `InputError` if, at some piece, more orders must be open than there are points."""
    # In every plan, an order is open from its latest first piece to its earliest last one.
    limits = spread_limits(indexed)
    is_forced = limits.latest_first <= limits.earliest_last
    length = indexed.piece_count + 1
    opening = np.bincount(limits.latest_first[is_forced], minlength=length)
    closing = np.bincount(limits.earliest_last[is_forced] + 1, minlength=length)
    open_orders = np.cumsum(opening - closing)

    points = indexed.setup.point_count
    if open_orders.max() > points:
        raise InputError(
            f"no plan fits the {points:,} collection points: {open_orders.max():,} "
            f"orders must be open at piece {open_orders.argmax() + 1:,}"
        )
