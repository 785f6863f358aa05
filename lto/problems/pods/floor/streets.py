"""The street grid: how long a move takes, and which intersections it loads.

A move runs between the intersections nearest to its ends, along all shortest paths alike. It loads
an intersection with the *share* of those paths that cross it (section 3.2 of the paper). Loads add
up in *traffic slots* of a few seconds, and a *cell* is one intersection in one such slot.
"""

from math import comb
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lto.arrays import Floats, Ints, ints, starts_of
from lto.problems.geometry import Point
from lto.problems.pods.instance import TOLERANCE, Warehouse

# Distances that agree in so many decimals are a tie.
_TIE_DECIMALS = 6


class Crossings(NamedTuple):
    """The cells that moves may cross, and on what share of their paths."""

    cells: Ints
    shares: Floats


def manhattan_m(origins: ArrayLike, targets: ArrayLike) -> Floats:
    """By origin and target, both of which are points: the Manhattan distance."""
    origin_points = np.asarray(origins, float).reshape(-1, 1, 2)
    return np.asarray(np.abs(origin_points - np.asarray(targets, float)).sum(axis=2))


class Streets:
    """A warehouse's grid. Where a method takes arrays, they are broadcast against each other.

    Intersection ``column * rows + row`` is at ``xs[column]`` and ``ys[row]``. In a traffic slot,
    it is cell ``slot * intersections + intersection``.

    Attributes
    ----------
    xs, ys
        Where the streets lie, in metres.
    rows, intersections
        How many there are.
    longest_s
        The driving time between opposite corners of the grid.
    path_counts
        By columns and rows to go: how many shortest paths there are.
    """

    def __init__(self, warehouse: Warehouse) -> None:
        self._warehouse = warehouse
        self.xs = np.array(warehouse.streets_x_m, float)
        self.ys = np.array(warehouse.streets_y_m, float)
        self.rows = len(self.ys)
        self.intersections = len(self.xs) * self.rows
        self.longest_s = float(np.ptp(self.xs) + np.ptp(self.ys)) / warehouse.speed_m_s

        self.path_counts = np.empty((len(self.xs), self.rows))
        for across, along in np.ndindex(self.path_counts.shape):
            self.path_counts[across, along] = float(comb(across + along, across))

    def nearest(self, point: Point) -> int:
        """The intersection that is nearest to a point. On a tie, the lower coordinate wins."""
        column = np.abs(self.xs - point.x_m).round(_TIE_DECIMALS).argmin()
        row = np.abs(self.ys - point.y_m).round(_TIE_DECIMALS).argmin()
        return int(column * self.rows + row)

    def position(self, intersection: int) -> Point:
        """Where an intersection is."""
        column, row = divmod(intersection, self.rows)
        return Point(float(self.xs[column]), float(self.ys[row]))

    def column_and_row(self, intersections: ArrayLike) -> tuple[Ints, Ints]:
        """The column and the row of each intersection."""
        return np.divmod(np.asarray(intersections, np.int64), self.rows)

    def travel_periods(self, metres: ArrayLike) -> Ints:
        """How long moves of these lengths take: whole periods, and at least one."""
        periods = np.asarray(metres) / self._warehouse.speed_m_s / self._warehouse.period_s
        return np.asarray(np.maximum(1, np.ceil(periods - TOLERANCE)), np.int64)

    def seconds(self, origin: ArrayLike, target: ArrayLike) -> Floats:
        """The driving time between intersections."""
        from_column, from_row = self.column_and_row(origin)
        to_column, to_row = self.column_and_row(target)
        across_m = abs(self.xs[to_column] - self.xs[from_column])
        along_m = abs(self.ys[to_row] - self.ys[from_row])
        return np.asarray((across_m + along_m) / self._warehouse.speed_m_s)

    def slots(self, period: ArrayLike, seconds: ArrayLike) -> Ints:
        """The traffic slots that fall so many seconds after the start of a period."""
        clock_s = np.asarray(period, float) * self._warehouse.period_s + np.asarray(seconds, float)
        return ints(np.floor(clock_s / self._warehouse.traffic_slot_s + TOLERANCE))

    def cells_until(self, period: int) -> int:
        """The number of cells, through the last that a move which leaves in `period` can load."""
        last_slot = self.slots(period, self.longest_s).item()
        return (last_slot + 1) * self.intersections

    def shares(self, origin: ArrayLike, target: ArrayLike, crossed: ArrayLike) -> Floats:
        """The share of the shortest paths between two intersections that cross a third."""
        from_column, from_row = self.column_and_row(origin)
        to_column, to_row = self.column_and_row(target)
        column, row = self.column_and_row(crossed)

        column_is_between = (column - from_column) * (column - to_column) <= 0
        row_is_between = (row - from_row) * (row - to_row) <= 0
        is_on_the_way = column_is_between & row_is_between

        paths_before = self.path_counts[abs(column - from_column), abs(row - from_row)]
        paths_after = self.path_counts[abs(to_column - column), abs(to_row - row)]
        all_paths = self.path_counts[abs(to_column - from_column), abs(to_row - from_row)]
        return np.asarray(is_on_the_way * paths_before * paths_after / all_paths)

    def crossings(self, origins: ArrayLike, targets: ArrayLike, periods: ArrayLike) -> Crossings:
        """What moves between these intersections load, if they leave in these periods.

        A move has an entry for each intersection in the rectangle between its ends. They stand
        column by column, from the origin to the target.
        """
        # By move.
        from_column, from_row = self.column_and_row(ints(origins))
        to_column, to_row = self.column_and_row(ints(targets))
        width = abs(to_column - from_column)
        depth = abs(to_row - from_row)
        entries = (width + 1) * (depth + 1)

        # By entry: its move, and how many columns and rows it lies from that move's origin.
        move = np.repeat(np.arange(len(entries)), entries)
        number_in_move = np.arange(len(move)) - starts_of(entries)[move]
        across, along = np.divmod(number_in_move, depth[move] + 1)

        column = from_column[move] + np.sign(to_column - from_column)[move] * across
        row = from_row[move] + np.sign(to_row - from_row)[move] * along
        across_m = abs(self.xs[column] - self.xs[from_column][move])
        along_m = abs(self.ys[row] - self.ys[from_row][move])
        slots = self.slots(ints(periods)[move], (across_m + along_m) / self._warehouse.speed_m_s)

        paths_before = self.path_counts[across, along]
        paths_after = self.path_counts[width[move] - across, depth[move] - along]
        all_paths = self.path_counts[width, depth][move]
        return Crossings(
            cells=slots * self.intersections + column * self.rows + row,
            shares=paths_before * paths_after / all_paths,
        )
