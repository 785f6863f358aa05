"""The routes of robots and pickers, which are the master's columns."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lto.problems.pickers.lsns.solution import Solution


class BinPick(NamedTuple):
    """So many units from a bin."""

    bin: int
    units: int


class Route(NamedTuple):
    """All that one robot or one picker does in a batch. By default, that is nothing.

    Attributes
    ----------
    is_robot, owner
        Whether it is a robot's or a picker's, and the number of that robot or picker.
    racks
        In the sequence in which it goes there.
    orders, picks
        What a robot carries, and where it gets the units.
    starts
        For a route from a solution, the tick at which it starts at each rack. Any other route is
        taken to wait for nobody.
    """

    is_robot: bool
    owner: int
    racks: tuple[int, ...] = ()
    orders: tuple[int, ...] = ()
    picks: tuple[BinPick, ...] = ()
    starts: tuple[int, ...] = ()


def first_routes(solution: Solution) -> Iterator[Route]:
    """The master's first routes: those of a solution, and an empty one for everyone."""
    for robot in range(solution.batch.robot_count):
        yield _route_of_robot(solution, robot)
        yield Route(is_robot=True, owner=robot)
    for picker in range(solution.batch.picker_count):
        yield _route_of_picker(solution, picker)
        yield Route(is_robot=False, owner=picker)


def _route_of_robot(solution: Solution, robot: int) -> Route:
    is_own = solution.stop_robot == robot
    picks: list[BinPick] = []
    for stop in solution.stops:
        if stop.robot == robot:
            picks.extend(BinPick(bin=bin_, units=units) for bin_, units in stop.picks.items())

    return Route(
        is_robot=True,
        owner=robot,
        racks=tuple(solution.stop_rack[is_own].tolist()),
        orders=tuple(np.flatnonzero(solution.order_robot == robot).tolist()),
        picks=tuple(picks),
        starts=tuple(solution.starts[is_own].tolist()),
    )


def _route_of_picker(solution: Solution, picker: int) -> Route:
    first_starts: dict[int, int] = {}
    for stop, start in zip(solution.stops, solution.starts.tolist(), strict=True):
        if stop.picker == picker:
            first_starts.setdefault(stop.rack, start)

    return Route(
        is_robot=False,
        owner=picker,
        racks=tuple(first_starts),
        starts=tuple(first_starts.values()),
    )
