"""The blocks among which a selector chooses."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

import numpy as np

from lto.arrays import Ints, ints
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.lsns.shapes import Shape
from lto.problems.pods.lsns.solution import Block, Solution

# A block joins a station with some of its nearest, among which it leaves out so many.
SPARE_NEIGHBOURS = 2
# Where there are more, so many are drawn. A step then costs the same on a floor of any size.
MOST_BLOCKS = 128


class Blocks(Sequence[Block]):
    """Each group of stations with each run of periods, for a `shape` at some `scale`.

    Attributes
    ----------
    stations, periods, slots
        A row for each block. A slot's number is ``station * (horizon + 1) + period``.
    """

    def __init__(
        self, shape: Shape, scale: float, groups: Ints, horizon: int, rng: np.random.Generator
    ) -> None:
        length = min(horizon, max(1, round(shape.periods * scale)))
        runs = horizon - length + 1
        numbers = np.arange(min(MOST_BLOCKS, len(groups) * runs))
        if len(groups) * runs > MOST_BLOCKS:
            numbers = rng.choice(len(groups) * runs, MOST_BLOCKS, replace=False)

        group, run = np.divmod(numbers, runs)
        self.stations = groups[group]
        self.periods = 1 + run[:, None] + np.arange(length)
        slots = self.stations[:, :, None] * (horizon + 1) + self.periods[:, None, :]
        self.slots = slots.reshape(len(numbers), -1)
        self._shape = shape
        self._scale = scale

    def __getitem__(self, position: Any) -> Any:
        if isinstance(position, slice):
            return [self[at] for at in range(len(self))[position]]
        return Block(
            stations=tuple(self.stations[position].tolist()),
            first=self.periods.item(position, 0),
            last=self.periods.item(position, -1),
            retimes=self._shape.retimes,
            slots_per_pod=max(1, round(self._shape.slots_per_pod * self._scale**0.5)),
            guests=round(self._shape.guests * self._scale**0.5),
        )

    def __len__(self) -> int:
        return len(self.slots)


class Looks:
    """Counts, for each slot, the menus that were made for it since its units or visits changed.

    A block that looks promising, but has often failed, is worth less than one that is fresh.
    """

    def __init__(self, indexed: IndexedInstance) -> None:
        slots = (len(indexed.stations), indexed.warehouse.periods + 1)
        self._counts = np.zeros(slots, np.int64)
        self._units = self._counts.copy()
        self._visits = self._counts.copy()

    def count(self, block: Block) -> None:
        """Note that a menu is made for a block."""
        self._counts[list(block.stations), block.first : block.last + 1] += 1

    def counts_for(self, solution: Solution) -> Ints:
        """By station and period. Slots in which the solution differs from the last begin anew."""
        self._counts[(solution.units != self._units) | (solution.visits != self._visits)] = 0
        self._units = solution.units
        self._visits = solution.visits
        return self._counts.copy()


def neighbouring_groups(indexed: IndexedInstance, size: int) -> Ints:
    """A row for each group of `size` stations that lie near each other."""
    points = indexed.station_points
    metres = abs(points[:, None] - points).sum(axis=2)
    # A station is among its own nearest.
    nearest = np.argsort(metres, axis=1, kind="stable")[:, : size + SPARE_NEIGHBOURS]

    groups = set()
    for station, near in enumerate(nearest.tolist()):
        others = [other for other in near if other != station]
        for companions in combinations(others, size - 1):
            groups.add(tuple(sorted((station, *companions))))
    return ints(sorted(groups))
