"""The least energy of a drive along aisles, some of which are one-way.

A robot stops for each turn, so a drive is a series of *legs*: straight runs from rest to rest. One
long leg costs less than two short ones. The graph for shortest paths therefore has an edge for each
whole leg, and not for each piece of aisle between two crossings.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from lto.arrays import Ints, ints
from lto.errors import InputError

# From the lengths of legs in metres to their energies in joules.
LegEnergy = Callable[[ArrayLike], Ints]

# An axis is the index of a coordinate in a `Point`.
_X_AXIS = 0
_Y_AXIS = 1


class Point(NamedTuple):
    """A position on the floor."""

    x_m: float
    y_m: float


class Berth(NamedTuple):
    """Where a pod can stand: a slot, or a station.

    Attributes
    ----------
    x_m, y_m
        Its position.
    aisle
        The id of the aisle from which a robot reaches it, by one leg at a right angle.
    """

    x_m: float
    y_m: float
    aisle: str


class Aisle(NamedTuple):
    """A straight way for robots, along x or along y.

    Attributes
    ----------
    from_x_m, from_y_m, to_x_m, to_y_m
        Its start and its end.
    directions
        1 if robots only drive from its start to its end, and 2 if they drive both ways.
    """

    from_x_m: float
    from_y_m: float
    to_x_m: float
    to_y_m: float
    directions: int

    @property
    def start(self) -> Point:
        """Where it begins."""
        return Point(self.from_x_m, self.from_y_m)

    @property
    def end(self) -> Point:
        """Where it ends."""
        return Point(self.to_x_m, self.to_y_m)

    @property
    def axis(self) -> int:
        """0 if it runs along x, and 1 if it runs along y."""
        return _Y_AXIS if self.from_x_m == self.to_x_m else _X_AXIS

    def holds(self, point: Point) -> bool:
        """Whether a point lies on the aisle, or at one of its ends."""
        return all(
            min(start, end) <= coordinate <= max(start, end)
            for start, end, coordinate in zip(self.start, self.end, point, strict=True)
        )

    def abreast_of(self, x_m: float, y_m: float) -> Point:
        """The point on the aisle's line that is nearest to a position. It may lie past an end."""
        if self.axis == _Y_AXIS:
            return Point(self.from_x_m, y_m)
        return Point(x_m, self.from_y_m)


class Drives(NamedTuple):
    """By station and slot: the least energy of the drive between them, in each direction."""

    to_station_j: Ints
    from_station_j: Ints


def least_drives(
    aisles: dict[str, Aisle], slots: dict[str, Berth], stations: dict[str, Berth], leg_j: LegEnergy
) -> Drives:
    """Find the cheapest drives between all stations and all slots, which are given by id.

    Raises
    ------
    InputError
        If the aisles give no way for one of those drives.
    """
    to_stations = _access(aisles, stations.values(), leg_j)
    to_slots = _access(aisles, slots.values(), leg_j)
    network = _Network(list(aisles.values()), to_stations.points, to_slots.points)
    station_nodes = network.nodes_at(to_stations.points)
    slot_nodes = network.nodes_at(to_slots.points)

    def from_each_station(graph: csr_array, direction: str) -> Ints:
        joules = dijkstra(graph, indices=station_nodes)[:, slot_nodes]
        unreachable = np.argwhere(np.isinf(joules))
        if len(unreachable):
            station, slot = unreachable[0]
            ends = f"slot {list(slots)[slot]!r} {direction} station {list(stations)[station]!r}"
            raise InputError(f"the aisles give no way for the pod of {ends}")
        return ints(ints(joules) + to_stations.leg_j[:, None] + to_slots.leg_j)

    # Stations are few, so both searches start from them. One drives against the legs.
    legs = network.legs(leg_j)
    return Drives(
        to_station_j=from_each_station(legs.T, "to"),
        from_station_j=from_each_station(legs, "back from"),
    )


class _Access(NamedTuple):
    """By berth: where a robot leaves the aisle for it, and the energy of that last leg."""

    points: list[Point]
    leg_j: Ints


def _access(aisles: dict[str, Aisle], berths: Iterable[Berth], leg_j: LegEnergy) -> _Access:
    points = []
    lengths_m = []
    for berth in berths:
        point = aisles[berth.aisle].abreast_of(berth.x_m, berth.y_m)
        points.append(point)
        lengths_m.append(abs(berth.x_m - point.x_m) + abs(berth.y_m - point.y_m))
    return _Access(points=points, leg_j=leg_j(lengths_m))


class _Line(NamedTuple):
    """An endless straight line. Aisles on it that meet end to end are driven without a stop."""

    axis: int
    offset_m: float  # The coordinate on the other axis.


class _Legs(NamedTuple):
    """By leg: the nodes at its two ends."""

    origins: Ints
    targets: Ints


class _Network:
    """The points of the aisles at which a leg can begin or end, as numbered nodes.

    The first nodes are the *turns*: crossings, and the points at which robots leave for stations.
    Every drive runs between a station and a slot, so each of its legs has a turn at one end.
    """

    def __init__(self, aisles: list[Aisle], stations: list[Point], slots: list[Point]) -> None:
        self._aisles_on: dict[_Line, list[Aisle]] = defaultdict(list)
        for aisle in aisles:
            line = _Line(axis=aisle.axis, offset_m=aisle.start[1 - aisle.axis])
            self._aisles_on[line].append(aisle)

        turns = dict.fromkeys(_crossings(aisles) + stations)
        aisle_ends = [point for aisle in aisles for point in (aisle.start, aisle.end)]
        points = list(turns | dict.fromkeys(slots + aisle_ends))
        self._turn_count = len(turns)
        self._node_at = {point: node for node, point in enumerate(points)}
        self._coordinates = np.array(points)

    def nodes_at(self, points: list[Point]) -> Ints:
        """The number of the node at each point."""
        return ints([self._node_at[point] for point in points])

    def legs(self, leg_j: LegEnergy) -> csr_array:
        """By origin and target: the energy of the leg between two nodes, if there is one."""
        parts = [self._legs_along(line, sign) for line, sign in product(self._aisles_on, (1, -1))]
        origins = np.concatenate([part.origins for part in parts])
        targets = np.concatenate([part.targets for part in parts])

        lengths_m = abs(self._coordinates[origins] - self._coordinates[targets]).sum(axis=1)
        node_count = len(self._node_at)
        return csr_array((leg_j(lengths_m), (origins, targets)), shape=(node_count, node_count))

    def _legs_along(self, line: _Line, sign: int) -> _Legs:
        """The legs on a line, towards higher coordinates if `sign` is 1 and lower ones if -1."""
        nodes = np.flatnonzero(self._coordinates[:, 1 - line.axis] == line.offset_m)
        nodes = nodes[np.argsort(sign * self._coordinates[nodes, line.axis])]
        along_m = sign * self._coordinates[nodes, line.axis]

        # A stretch is a run of nodes, each of which a robot can reach from the one before it.
        is_reached = np.zeros(len(nodes), bool)
        for aisle in self._aisles_on[line]:
            start_m = sign * aisle.start[line.axis]
            end_m = sign * aisle.end[line.axis]
            if start_m < end_m or aisle.directions == 2:
                is_reached |= (min(start_m, end_m) < along_m) & (along_m <= max(start_m, end_m))
        stretch = np.cumsum(~is_reached)

        # Pair each turn with each other node of its stretch, by their positions in `nodes`.
        is_turn = nodes < self._turn_count
        turns = np.flatnonzero(is_turn)
        which_turn, other = np.nonzero(stretch[turns, None] == stretch)
        turn = turns[which_turn]

        # Two turns are paired twice, and each turn with itself.
        is_kept = (turn < other) | ~is_turn[other]
        return _Legs(
            origins=nodes[np.minimum(turn, other)[is_kept]],
            targets=nodes[np.maximum(turn, other)[is_kept]],
        )


def _crossings(aisles: list[Aisle]) -> list[Point]:
    """The points at which an aisle along y meets one along x."""
    along_y = [aisle for aisle in aisles if aisle.axis == _Y_AXIS]
    along_x = [aisle for aisle in aisles if aisle.axis == _X_AXIS]
    crossings = []
    for one, other in product(along_y, along_x):
        point = Point(one.from_x_m, other.from_y_m)
        if one.holds(point) and other.holds(point):
            crossings.append(point)
    return crossings
