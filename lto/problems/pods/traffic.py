"""The loads that moves put on intersections, as rule 6 counts them."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

import numpy as np

from lto.arrays import Floats, Ints, ints, sums
from lto.problems.pods.instance import Instance
from lto.problems.pods.plan import Move
from lto.problems.pods.streets import Streets


class Loads(NamedTuple):
    """Each intersection and slot that has any load, in time order."""

    slots: Ints
    corners: Ints
    pods: Floats


def loads_of(instance: Instance, moves: Iterable[Move]) -> Loads:
    streets, departures = Streets(instance.warehouse), defaultdict(list)
    nearest = cache(streets.nearest)
    for move in moves:
        origin, target = move.ends(instance)
        departures[nearest(origin), nearest(target)].append([move.period])
    cells, shares = [ints([])], [np.zeros(0)]
    for ends, periods in departures.items():
        path = streets.crossings(*ends)
        slots = streets.slots(periods, path.seconds)
        cells.append(np.ravel(slots * streets.corners + path.corners))
        shares.append(np.tile(path.shares, len(periods)))
    loaded, cell = np.unique(np.concatenate(cells), return_inverse=True)
    return Loads(
        *np.divmod(loaded, streets.corners), sums(cell, np.concatenate(shares), len(loaded))
    )
