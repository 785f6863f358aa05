"""The loads that moves put on intersections, as rule 6 counts them."""

from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

import numpy as np

from lto.arrays import Floats, Ints, ints, sums
from lto.problems.pods.floor.streets import Streets
from lto.problems.pods.instance import Instance
from lto.problems.pods.plan import Move

_BATCH = 300_000  # The most cells that are worked out at once.


class Loads(NamedTuple):
    """Each intersection and slot that has any load, in time order."""

    slots: Ints
    corners: Ints
    pods: Floats


def loads_of(instance: Instance, moves: Iterable[Move]) -> Loads:
    streets = Streets(instance.warehouse)
    nearest = cache(streets.nearest)
    stations = {name: nearest(station.point) for name, station in instance.stations.items()}

    def corner(pod: str, place: str) -> int:
        return stations[place] if place in stations else nearest(instance.point_of(pod, place))

    rows = [(corner(m.pod, m.origin), corner(m.pod, m.target), m.period) for m in moves]
    batches = np.array_split(ints(rows).reshape(-1, 3), 1 + len(rows) * streets.corners // _BATCH)
    cells, shares = zip(*(_add_up(*streets.crossings(*batch.T)) for batch in batches), strict=True)
    loaded, pods = _add_up(np.concatenate(cells), np.concatenate(shares))
    return Loads(*np.divmod(loaded, streets.corners), pods)


def _add_up(cells: Ints, shares: Floats) -> tuple[Ints, Floats]:
    loaded, cell = np.unique(cells, return_inverse=True)
    return loaded, sums(cell, shares, len(loaded))
