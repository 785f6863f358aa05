"""Streets, homes and stations' places, around whatever of them the user gives."""

from collections.abc import Sequence
from itertools import cycle, islice, product
from math import ceil, sqrt
from typing import NamedTuple

import numpy as np

from lto.problems.geometry import Point
from lto.problems.pods.generate import PODS_PER_BLOCK, STATION_SETBACK_M

BLOCK_M = Point(8, 6)
_MOST_STREETS = 40
_ROWS_PER_STATION = 0.4
_MOST_STATIONS_ON_ONE_SIDE = 3


class Streets(NamedTuple):
    xs: tuple[float, ...]
    ys: tuple[float, ...]

    def homes(self, count: int, rng: np.random.Generator) -> list[Point]:
        """Blocks beside the intersections, evenly filled."""
        blocks = [Point(x + 1, y + 1) for x, y in product(self.xs, self.ys[:-1] or self.ys)]
        shuffled = [blocks[k] for k in rng.permutation(len(blocks)).tolist()]
        return list(islice(cycle(shuffled), count))

    def station_points(self, count: int) -> list[Point]:
        """Evenly along the far side of the floor, and if they are many, the near side too."""
        far = _stations_a_side(count)
        sides = {self.ys[-1] + STATION_SETBACK_M: far, self.ys[0] - STATION_SETBACK_M: count - far}
        return [
            Point(self.xs[int((k + 0.5) * len(self.xs) / here)], y)
            for y, here in sides.items()
            for k in range(here)
        ]


def new_streets(pods: int, stations: int, station_points: Sequence[Point]) -> Streets:
    """A grid with room for the pods. It ends at the stations, if their places are known."""
    blocks = ceil(pods / PODS_PER_BLOCK)
    columns = min(max(2 * _stations_a_side(stations), ceil(sqrt(blocks))), _MOST_STREETS)
    # All trips along a floor share its rows, so a long one needs more of them.
    rows = min(
        max(3, ceil(blocks / columns) + 1, ceil(_ROWS_PER_STATION * stations)), _MOST_STREETS
    )
    width, depth = BLOCK_M.x_m * (columns - 1), BLOCK_M.y_m * (rows - 1)
    if not station_points:
        return streets_around([Point(1, 1), Point(1 + width, 1 + depth)])
    xs, ys = zip(*station_points, strict=True)
    middle, top = (min(xs) + max(xs)) / 2, max(ys) - STATION_SETBACK_M
    corners = [Point(middle - width / 2, top - depth), Point(middle + width / 2, top)]
    return streets_around([*corners, *(Point(x, min(y, top)) for x, y in station_points)])


def streets_around(points: Sequence[Point]) -> Streets:
    xs, ys = zip(*points, strict=True)
    return Streets(_across(xs, BLOCK_M.x_m), _across(ys, BLOCK_M.y_m))


def _across(positions: Sequence[float], spacing: float) -> tuple[float, ...]:
    low, high = min(positions), max(positions)
    count = min(1 + round((high - low) / spacing), _MOST_STREETS)
    return tuple(np.linspace(low, high, count).round(2).tolist())


def _stations_a_side(stations: int) -> int:
    return stations if stations <= _MOST_STATIONS_ON_ONE_SIDE else ceil(stations / 2)
