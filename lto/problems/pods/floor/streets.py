"""The street grid: how long a move takes, and which intersections it loads."""

from math import comb
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lto.arrays import Floats, Ints, ints, starts_of
from lto.problems.geometry import Point
from lto.problems.pods.instance import TOLERANCE, Warehouse


class Crossings(NamedTuple):
    """The cells (an intersection in a slot) that moves may cross, and on what share of paths."""

    cells: Ints
    shares: Floats


class Streets:
    """Intersections are numbered column by column: ``column * rows + row``."""

    def __init__(self, warehouse: Warehouse) -> None:
        self._house = warehouse
        self.xs = np.array(warehouse.streets_x_m, float)
        self.ys = np.array(warehouse.streets_y_m, float)
        self.rows = len(self.ys)
        self.corners = len(self.xs) * self.rows
        self.longest_s = float(np.ptp(self.xs) + np.ptp(self.ys)) / warehouse.speed_m_s
        # The number of shortest paths across so many columns and rows.
        self.paths = np.array(
            [[float(comb(dx + dy, dx)) for dy in range(self.rows)] for dx in range(len(self.xs))]
        )

    def nearest(self, point: Point) -> int:
        column = np.abs(self.xs - point.x_m).round(6).argmin()
        row = np.abs(self.ys - point.y_m).round(6).argmin()
        return int(column * self.rows + row)

    def position(self, corner: int) -> Point:
        column, row = divmod(corner, self.rows)
        return Point(float(self.xs[column]), float(self.ys[row]))

    def travel_periods(self, metres: ArrayLike) -> Ints:
        periods = np.asarray(metres) / self._house.speed_m_s / self._house.period_s
        return np.asarray(np.maximum(1, np.ceil(periods - TOLERANCE)), np.int64)

    def seconds(self, origin: ArrayLike, target: ArrayLike) -> Floats:
        """The driving time between intersections."""
        (x0, y0), (x1, y1) = np.divmod(origin, self.rows), np.divmod(target, self.rows)
        metres = abs(self.xs[x1] - self.xs[x0]) + abs(self.ys[y1] - self.ys[y0])
        return np.asarray(metres / self._house.speed_m_s)

    def shares(self, origin: ArrayLike, target: ArrayLike, corner: ArrayLike) -> Floats:
        """The share of the shortest paths between two intersections that cross a third."""
        (x0, y0), (x1, y1), (x, y) = (np.divmod(c, self.rows) for c in (origin, target, corner))
        on_the_way = ((x - x0) * (x - x1) <= 0) & ((y - y0) * (y - y1) <= 0)
        before, after = self.paths[abs(x - x0), abs(y - y0)], self.paths[abs(x1 - x), abs(y1 - y)]
        return np.asarray(on_the_way * before * after / self.paths[abs(x1 - x0), abs(y1 - y0)])

    def crossings(self, origins: ArrayLike, targets: ArrayLike, periods: ArrayLike) -> Crossings:
        """For moves between these intersections, which leave in these periods."""
        (x0, y0) = np.divmod(ints(origins), self.rows)
        (x1, y1) = np.divmod(ints(targets), self.rows)
        width, depth = ints(abs(x1 - x0)), ints(abs(y1 - y0))
        counts = (width + 1) * (depth + 1)
        move = np.repeat(np.arange(len(counts)), counts)
        width, depth = width[move], depth[move]
        across, along = np.divmod(np.arange(len(move)) - starts_of(counts)[move], depth + 1)
        x = x0[move] + np.sign(x1 - x0)[move] * across
        y = y0[move] + np.sign(y1 - y0)[move] * along
        metres = abs(self.xs[x] - self.xs[x0][move]) + abs(self.ys[y] - self.ys[y0][move])
        slots = self.slots(ints(periods)[move], metres / self._house.speed_m_s)
        through = self.paths[across, along] * self.paths[width - across, depth - along]
        cells = slots * self.corners + x * self.rows + y
        return Crossings(cells, through / self.paths[width, depth])

    def slots(self, period: ArrayLike, seconds: ArrayLike) -> Ints:
        """The traffic slots that fall so many seconds after the start of a period."""
        clock = np.asarray(period, float) * self._house.period_s + np.asarray(seconds, float)
        return ints(np.floor(clock / self._house.traffic_slot_s + TOLERANCE))
