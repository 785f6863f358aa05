"""The least energy of a drive along one-way aisles, on which a robot stops for each turn."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from lto.arrays import Ints, ints
from lto.errors import InputError

Point = tuple[float, float]
Leg = Callable[[ArrayLike], Ints]


class Berth(NamedTuple):
    """A slot or a station. A robot reaches it at a right angle from its aisle."""

    x_m: float
    y_m: float
    aisle: str


class Aisle(NamedTuple):
    """It runs along x or along y. With one direction, robots drive from its start to its end."""

    from_x_m: float
    from_y_m: float
    to_x_m: float
    to_y_m: float
    directions: int

    @property
    def axis(self) -> int:
        return int(self.from_x_m == self.to_x_m)

    def holds(self, point: Point) -> bool:
        return all(
            min(self[k], self[k + 2]) <= point[k] <= max(self[k], self[k + 2]) for k in (0, 1)
        )

    def abreast_of(self, x_m: float, y_m: float) -> Point:
        return (self.from_x_m, y_m) if self.axis else (x_m, self.from_y_m)


def least_energies(
    aisles: dict[str, Aisle], slots: dict[str, Berth], stations: dict[str, Berth], leg_j: Leg
) -> tuple[Ints, Ints]:
    """Joules by station and slot: towards the station, and away from it."""
    berths = [*stations.values(), *slots.values()]
    mouths = [aisles[it.aisle].abreast_of(it.x_m, it.y_m) for it in berths]
    network = _Network(list(aisles.values()), mouths[: len(stations)], mouths[len(stations) :])
    nodes, legs = ints([network.nodes[mouth] for mouth in mouths]), network.legs(leg_j)
    stubs = leg_j(abs(np.subtract([it[:2] for it in berths], mouths)).sum(axis=1))
    found = []
    for graph, way in ((legs.T, "to"), (legs, "back from")):
        joules = dijkstra(graph, indices=nodes[: len(stations)])[:, nodes[len(stations) :]]
        for station, slot in np.argwhere(np.isinf(joules))[:1]:
            ends = f"slot {[*slots][slot]!r} {way} station {[*stations][station]!r}"
            raise InputError(f"the aisles give no way for the pod of {ends}")
        found.append(ints(joules) + stubs[: len(stations), None] + stubs[len(stations) :])
    return found[0], found[1]


class _Network:
    """A leg begins or ends at a turn. Aisles that meet end to end form one straight line."""

    def __init__(self, aisles: list[Aisle], stations: list[Point], slots: list[Point]) -> None:
        self._lines = defaultdict(list)
        for aisle in aisles:
            self._lines[aisle.axis, aisle[1 - aisle.axis]].append(aisle)
        crossings = (
            point
            for one, other in product(aisles, aisles)
            if one.axis > other.axis
            and one.holds(point := (one.from_x_m, other.from_y_m))
            and other.holds(point)
        )
        turns = dict.fromkeys([*crossings, *stations])
        ends = [end for aisle in aisles for end in (aisle[:2], aisle[2:4])]
        self.nodes = {point: k for k, point in enumerate(turns | dict.fromkeys(slots + ends))}
        self._points, self._turns = np.array([*self.nodes]), len(turns)

    def legs(self, leg_j: Leg) -> csr_array:
        origins, targets = map(np.concatenate, zip(*self._straight_drives(), strict=True))
        joules = leg_j(abs(self._points[origins] - self._points[targets]).sum(axis=1))
        return csr_array((joules, (origins, targets)), shape=(len(self.nodes),) * 2)

    def _straight_drives(self) -> Iterator[tuple[Ints, Ints]]:
        for ((axis, across), aisles), way in product(self._lines.items(), (1, -1)):
            nodes = np.flatnonzero(self._points[:, 1 - axis] == across)
            nodes = nodes[np.argsort(way * self._points[nodes, axis])]
            along, is_open = way * self._points[nodes, axis], np.zeros(len(nodes), bool)
            for aisle in aisles:
                start, end = way * aisle[axis], way * aisle[axis + 2]
                if start < end or aisle.directions == 2:
                    is_open |= (min(start, end) < along) & (along <= max(start, end))
            stretch, is_turn = np.cumsum(~is_open), nodes < self._turns
            turns = np.flatnonzero(is_turn)
            which, other = np.nonzero(stretch[turns, None] == stretch)
            turn = turns[which]
            is_new = (turn < other) | ~is_turn[other]
            yield nodes[np.minimum(turn, other)[is_new]], nodes[np.maximum(turn, other)[is_new]]
