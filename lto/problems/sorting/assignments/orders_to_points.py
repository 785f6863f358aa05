"""Section 2.2.2: in turn, each order takes the nearest point that is free throughout its spread.

Two orders *clash* if they are at one point and their spreads overlap.
"""

import numpy as np

from lto.annealing.compiler.kernels import entry_point, inlined
from lto.arrays import NONE, Ints, ints, totals
from lto.problems.sorting.indexed import Allocation, IndexedInstance, Spreads


def nearest_free_points(turns: Ints, spreads: Spreads, fixed_points: Ints | None = None) -> Ints:
    """Give the orders points, one after another, and return each order's point.

    Parameters
    ----------
    turns
        Orders, in the sequence in which they choose. One that is left out gets `NONE`.
    spreads
        When each order is open.
    fixed_points
        By order: a point that it holds already and keeps, or `NONE`.
    """
    order_count = len(spreads.first)
    order_point = np.full(order_count, NONE) if fixed_points is None else fixed_points.copy()
    point_count = max(order_count, order_point.max(initial=0) + 1)
    _assign_points(
        turns=ints(turns),
        spreads=spreads,
        order_point=order_point,
        point_head=np.full(point_count, NONE),
        order_next=np.full(order_count, NONE),
    )
    return order_point


def left_edge_points(spreads: Spreads, order_sizes: Ints) -> Ints:
    """Each order's point by the left-edge procedure of appendix C.

    Taking the orders by their first piece packs them into as few groups as possible. The group
    with the most pieces then gets the nearest point, and so on.
    """
    order_group = nearest_free_points(np.argsort(spreads.first), spreads)
    group_pieces = totals(order_group, order_sizes, len(order_group))
    busiest_first = np.argsort(-group_pieces, kind="stable")
    group_point = np.argsort(busiest_first)
    return ints(group_point[order_group])


def without_clashes(indexed: IndexedInstance, allocation: Allocation) -> Allocation:
    """The allocation itself if no orders clash, and otherwise one with all points given afresh.

    Orders at nearer points choose first, so that the result stays close to the original.
    """
    spreads = allocation.spreads()
    if not _has_clash(allocation.order_point, spreads):
        return allocation

    density = indexed.setup.order_sizes / spreads.lengths
    turns = np.lexsort((-density, allocation.order_point))
    return allocation._replace(order_point=nearest_free_points(turns, spreads))


def _has_clash(order_point: Ints, spreads: Spreads) -> bool:
    by_point_and_start = np.lexsort((spreads.first, order_point))
    earlier = by_point_and_start[:-1]
    later = by_point_and_start[1:]
    share_point = order_point[earlier] == order_point[later]
    overlap = spreads.first[later] <= spreads.last[earlier]
    return bool((share_point & overlap).any())


@entry_point
def _assign_points(
    turns: Ints, spreads: Spreads, order_point: Ints, point_head: Ints, order_next: Ints
) -> None:
    """Fill `order_point`. A point's orders form a list from `point_head` along `order_next`."""
    for order in range(len(order_point)):
        point = order_point[order]
        if point != NONE:
            order_next[order] = point_head[point]
            point_head[point] = order

    for order in turns:
        if order_point[order] == NONE:
            point = 0
            while _overlaps_any(order, point_head[point], spreads.first, spreads.last, order_next):
                point += 1
            order_point[order] = point
            order_next[order] = point_head[point]
            point_head[point] = order


@inlined
def _overlaps_any(order: int, head: int, first: Ints, last: Ints, order_next: Ints) -> bool:
    """Whether an order's spread overlaps that of any order in the list that starts at `head`."""
    other = head
    while other != NONE and (last[other] < first[order] or last[order] < first[other]):
        other = order_next[other]
    return other != NONE
