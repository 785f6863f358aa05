"""Drives on single shortest paths, which make way for one another.

A drive needs *resources*: the cells (an intersection in a traffic slot) on its path, and pools of
robots and queue places. A new drive takes its cheapest way, even through full resources. Drives are
then taken off what is overfull and placed again, while that gets dearer with each such *conflict*.
This is the negotiation of McMurchie and Ebeling's PathFinder.
"""

import math
import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from lto.problems.pods.floor.streets import Streets

# New drives are refused if so many conflicts leave something overfull.
MOST_CONFLICTS = 200
# A full resource costs 1, and 1 more for each conflict. One with room costs this for each user...
USER_PRICE = 1e-4
# ...and this for each conflict.
CONFLICT_PRICE = 0.3

_REMEMBERED_GRIDS = 10_000


class Pool(NamedTuple):
    """The `size` queue places of a station in one period, or if `station` is None, the robots."""

    station: str | None
    period: int
    size: int


# A cell, as `Streets` numbers them, or a pool.
Resource = int | Pool
# A price, and the cells of the path that has it. The cheapest is the least.
_PricedPath = tuple[float, tuple[int, ...]]
_NO_PATH: _PricedPath = (math.inf, ())


@dataclass(frozen=True, eq=False)
class Drive:
    """A pod has to get from one intersection to another. No two drives are equal.

    Attributes
    ----------
    origin, target
        The intersections.
    departures
        For each period in which it may leave, the best first: the pools that it then needs.
    """

    origin: int
    target: int
    departures: Mapping[int, Sequence[Pool]]


class Way(NamedTuple):
    """The period in which a drive leaves, and the cells that it crosses in turn."""

    period: int
    cells: Sequence[int]


class Network:
    """The drives so far, on streets whose intersections take `capacity` pods in a traffic slot.

    Attributes
    ----------
    ways
        The way of each drive. Admitting more drives may change it.
    """

    def __init__(self, streets: Streets, capacity: float) -> None:
        self.ways: dict[Drive, Way] = {}
        self._streets = streets
        self._capacity = capacity
        self._rng = random.Random(0)
        self._grid = lru_cache(_REMEMBERED_GRIDS)(self._cells_between)

        self._users: dict[Resource, list[Drive]] = defaultdict(list)
        self._held: Counter[Pool] = Counter()
        self._conflicts: Counter[Resource] = Counter()
        # A set that keeps its sequence, so that the random draws from it repeat.
        self._overfull: dict[Resource, None] = {}

    def hold(self, pools: Iterable[Pool]) -> None:
        """Take a place in each pool for a pod that is there already, whether or not it fits."""
        self._held.update(pools)

    def admit(self, drives: Sequence[Drive]) -> bool:
        """Add all these drives within every limit. Returns False, with nothing changed, if not."""
        earlier_ways: dict[Drive, Way | None] = dict.fromkeys(drives)
        self._conflicts.clear()
        for drive in drives:
            self._place(drive, self._cheapest_way(drive))

        for _ in range(MOST_CONFLICTS):
            if not self._overfull:
                return True
            resource = self._rng.choice(list(self._overfull))
            self._conflicts[resource] += 1
            drive = self._rng.choice(self._users[resource])
            old_way = self._remove(drive)
            earlier_ways.setdefault(drive, old_way)
            self._place(drive, self._cheapest_way(drive))

        for drive, way in earlier_ways.items():
            self._remove(drive)
            if way:
                self._place(drive, way)
        return False

    def _place(self, drive: Drive, way: Way) -> None:
        self.ways[drive] = way
        for resource in _resources_of(drive, way):
            self._users[resource].append(drive)
            if self._room(resource) < 0:
                self._overfull[resource] = None

    def _remove(self, drive: Drive) -> Way:
        """Take a drive off its way, and return that."""
        way = self.ways.pop(drive)
        for resource in _resources_of(drive, way):
            self._users[resource].remove(drive)
            if self._room(resource) >= 0:
                self._overfull.pop(resource, None)
        return way

    def _room(self, resource: Resource) -> float:
        """How many more drives a resource takes. It is negative if that is overfull."""
        users = len(self._users.get(resource, ()))
        if isinstance(resource, Pool):
            return max(0, resource.size - self._held[resource]) - users
        return self._capacity - users

    def _price(self, resource: Resource) -> float:
        conflicts = self._conflicts.get(resource, 0)
        if self._room(resource) < 1:
            return 1 + conflicts
        return USER_PRICE * len(self._users.get(resource, ())) + CONFLICT_PRICE * conflicts

    def _cheapest_way(self, drive: Drive) -> Way:
        """Tries the departures in turn, until one meets nothing that is full or had a conflict."""
        least_price = math.inf
        cheapest = Way(period=0, cells=())
        for period, pools in drive.departures.items():
            path_price, cells = self._cheapest_path(self._grid(drive.origin, drive.target, period))
            price = path_price + sum(self._price(pool) for pool in pools)
            if price < least_price - USER_PRICE:
                least_price = price
                cheapest = Way(period, cells)
            if least_price < CONFLICT_PRICE:
                break
        return cheapest

    def _cheapest_path(self, grid: list[list[int]]) -> _PricedPath:
        """From the first cell of a grid to the last, a column or a row at a time."""
        # By row: the cheapest path to it, in the column that was worked out last.
        best = [_NO_PATH] * len(grid[0])
        best[0] = (0.0, ())
        for column in grid:
            for row, cell in enumerate(column):
                from_previous_column = best[row]
                from_previous_row = best[row - 1] if row else _NO_PATH
                price, cells = min(from_previous_column, from_previous_row)
                best[row] = (price + self._price(cell), (*cells, cell))
        return best[-1]

    def _cells_between(self, origin: int, target: int, period: int) -> list[list[int]]:
        """By column and row from the origin: the cells that a drive may cross."""
        rows = 1 + abs(target % self._streets.rows - origin % self._streets.rows)
        cells = self._streets.crossings([origin], [target], [period]).cells
        grid: list[list[int]] = cells.reshape(-1, rows).tolist()
        return grid


def _resources_of(drive: Drive, way: Way) -> list[Resource]:
    return [*way.cells, *drive.departures[way.period]]
