"""The loads that moves put on intersections, as rule 6 counts them."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from lto.arrays import Floats, Ints, ints, sums
from lto.problems.pods.floor.streets import Crossings, Streets
from lto.problems.pods.instance import Instance
from lto.problems.pods.plan import Move

# To bound memory, moves are worked out in batches that could cross about so many cells.
_CELLS_PER_BATCH = 300_000


class Loads(NamedTuple):
    """A table with a row for each intersection and traffic slot that has a load, in time order.

    Attributes
    ----------
    slots, intersections
        By row: when and where it is.
    pods
        By row: the load. A pod counts with the share of its shortest paths that cross there.
    """

    slots: Ints
    intersections: Ints
    pods: Floats


def loads_of(instance: Instance, moves: Sequence[Move]) -> Loads:
    """The loads of all these moves together."""
    streets = Streets(instance.warehouse)
    nearest = cache(streets.nearest)
    origins = ints([nearest(instance.point_of(move.pod, move.origin)) for move in moves])
    targets = ints([nearest(instance.point_of(move.pod, move.target)) for move in moves])
    periods = ints([move.period for move in moves])

    batch_count = 1 + len(moves) * streets.intersections // _CELLS_PER_BATCH
    subtotals = []
    for batch in np.array_split(np.arange(len(moves)), batch_count):
        crossings = streets.crossings(origins[batch], targets[batch], periods[batch])
        subtotals.append(_add_up([crossings]))

    total = _add_up(subtotals)
    slots, intersections = np.divmod(total.cells, streets.intersections)
    return Loads(slots=slots, intersections=intersections, pods=total.shares)


def _add_up(parts: list[Crossings]) -> Crossings:
    """Each cell once, in ascending order, with the sum of its shares."""
    cells = np.concatenate([part.cells for part in parts])
    shares = np.concatenate([part.shares for part in parts])
    distinct, position = np.unique(cells, return_inverse=True)
    return Crossings(cells=distinct, shares=sums(position, shares, len(distinct)))
