"""Section 2.2.2: in turn, each order takes the nearest point that is free throughout its spread."""

import numpy as np

from lto.annealing.compiler.kernels import entry_point, inlined
from lto.arrays import NONE, Ints, ints, totals
from lto.problems.sorting.indexed import Allocation, IndexedInstance


def nearest_free(turns: Ints, first: Ints, last: Ints, pinned: Ints | None = None) -> Ints:
    """Each order's point. Pinned ones keep theirs, and those without a turn get `NONE`."""
    points = np.full(len(first), NONE) if pinned is None else pinned.copy()
    holders = np.full(max(len(first), points.max(initial=0) + 1), NONE)
    following = np.full(len(first), NONE)
    _seat(ints(turns), first, last, points, holders, following)
    return points


def left_edge(first: Ints, last: Ints, sizes: Ints) -> Ints:
    """Appendix C: as few points as possible, and the nearest for the most pieces."""
    points = nearest_free(np.argsort(first), first, last)
    busiest_first = np.argsort(-totals(points, sizes, len(points)), kind="stable")
    return ints(np.argsort(busiest_first)[points])


def reseat(indexed: IndexedInstance, allocation: Allocation) -> Allocation:
    """If any orders clash, all take the nearest free point, those at nearer points first."""
    first, last = allocation.spreads()
    turns = np.lexsort((-indexed.floor.sizes / (last - first + 1), allocation.points))
    by_point = np.lexsort((first, allocation.points))
    is_next = np.diff(allocation.points[by_point]) == 0
    if not (is_next & (first[by_point][1:] <= last[by_point][:-1])).any():
        return allocation
    return allocation._replace(points=nearest_free(turns, first, last))


@entry_point
def _seat(
    turns: Ints, first: Ints, last: Ints, points: Ints, holders: Ints, following: Ints
) -> None:
    """Each point has a linked list of the orders that hold it."""
    for order in range(len(points)):
        point = points[order]
        if point != NONE:
            following[order], holders[point] = holders[point], order
    for order in turns:
        if points[order] == NONE:
            point = 0
            while _overlaps_any(order, holders[point], first, last, following):
                point += 1
            points[order], following[order], holders[point] = point, holders[point], order


@inlined
def _overlaps_any(order: int, other: int, first: Ints, last: Ints, following: Ints) -> bool:
    while other != NONE and (last[other] < first[order] or last[order] < first[other]):
        other = following[other]
    return other != NONE
