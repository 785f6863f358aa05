"""Drives on single shortest paths, which make way for one another.

A new drive takes its cheapest way, even through full intersections. Drives are then taken off
what is overfull and placed again, while that gets dearer each time. This is the negotiation of
McMurchie and Ebeling's PathFinder.
"""

import math
import random
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from lto.problems.pods.floor.streets import Streets

MOST_REROUTINGS = 200
# Against a price of 1 for a place that is full.
BUSY_PRICE, QUARREL_PRICE = 1e-4, 0.3


class Pool(NamedTuple):
    """The robots, or one station's queue places, in one period."""

    station: str | None
    period: int
    size: int


@dataclass(frozen=True, eq=False)
class Drive:
    """Between two intersections. Each period in which it may leave, the best first, needs pools."""

    origin: int
    target: int
    departures: Mapping[int, Sequence[Pool]]


class Way(NamedTuple):
    period: int
    cells: Sequence[int]  # An intersection in a slot, as `Streets.crossings` numbers them.


class Network:
    def __init__(self, streets: Streets, capacity: float) -> None:
        self._streets, self._capacity, self._rng = streets, capacity, random.Random(0)
        self.ways: dict[Drive, Way] = {}
        self._users: dict[Hashable, list[Drive]] = defaultdict(list)
        self._held: Counter[Hashable] = Counter()
        self._quarrels: Counter[Hashable] = Counter()
        self._overfull: dict[Hashable, None] = {}
        self._grid = lru_cache(10_000)(self._cells_between)

    def hold(self, pools: Iterable[Pool]) -> None:
        """For a pod that is there already, whether or not it fits."""
        self._held.update(pools)

    def admit(self, drives: Sequence[Drive]) -> bool:
        """Adds all these drives within every limit, or else changes nothing."""
        earlier: dict[Drive, Way | None] = dict.fromkeys(drives)
        self._quarrels.clear()
        for drive in drives:
            self._place(drive, self._cheapest_way(drive))
        for _ in range(MOST_REROUTINGS):
            if not self._overfull:
                return True
            place = self._rng.choice([*self._overfull])
            self._quarrels[place] += 1
            drive = self._rng.choice(self._users[place])
            earlier.setdefault(drive, self._lift(drive))
            self._place(drive, self._cheapest_way(drive))
        for drive, way in earlier.items():
            self._lift(drive)
            if way:
                self._place(drive, way)
        return False

    def _place(self, drive: Drive, way: Way) -> None:
        self.ways[drive] = way
        for place in (*way.cells, *drive.departures[way.period]):
            self._users[place].append(drive)
            if self._room(place) < 0:
                self._overfull[place] = None

    def _lift(self, drive: Drive) -> Way:
        way = self.ways.pop(drive)
        for place in (*way.cells, *drive.departures[way.period]):
            self._users[place].remove(drive)
            if self._room(place) >= 0:
                self._overfull.pop(place, None)
        return way

    def _room(self, place: Hashable) -> float:
        size = max(0, place.size - self._held[place]) if isinstance(place, Pool) else self._capacity
        return size - len(self._users.get(place, ()))

    def _price(self, place: Hashable) -> float:
        if self._room(place) < 1:
            return 1 + self._quarrels[place]
        quarrels = self._quarrels.get(place, 0)
        return BUSY_PRICE * len(self._users.get(place, ())) + QUARREL_PRICE * quarrels

    def _cheapest_way(self, drive: Drive) -> Way:
        least, best = math.inf, Way(0, ())
        for period, pools in drive.departures.items():
            price, cells = self._cheapest_path(self._grid(drive.origin, drive.target, period))
            if (price := price + sum(map(self._price, pools))) < least - BUSY_PRICE:
                least, best = price, Way(period, cells)
            if least < QUARREL_PRICE:
                break
        return best

    def _cheapest_path(self, grid: list[list[int]]) -> tuple[float, tuple[int, ...]]:
        """From one corner of a grid to the other, a column or a row at a time."""
        nowhere: tuple[float, tuple[int, ...]] = (math.inf, ())
        reached = [(0.0, ()), *[nowhere] * (len(grid[0]) - 1)]
        for column in grid:
            for row, cell in enumerate(column):
                price, path = min(reached[row], reached[row - 1] if row else nowhere)
                reached[row] = price + self._price(cell), (*path, cell)
        return reached[-1]

    def _cells_between(self, origin: int, target: int, period: int) -> list[list[int]]:
        rows = 1 + abs(target % self._streets.rows - origin % self._streets.rows)
        cells = self._streets.crossings([origin], [target], [period]).cells
        grid: list[list[int]] = cells.reshape(-1, rows).tolist()
        return grid
