"""A plan for one batch, in numbers. The search improves one, and every method returns one."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lto.arrays import Ints, ints
from lto.problems.pickers.indexed import IndexedInstance, TravelTimes


class IndexedStop(NamedTuple):
    """A robot's stop at a rack, with the picker who loads it, and its `picks`: units by bin."""

    robot: int
    rack: int
    picker: int
    picks: dict[int, int]


@dataclass(frozen=True, kw_only=True)
class Solution:
    """Who carries each order of a batch, and the stops that fill the orders.

    Attributes
    ----------
    batch
        What it is a plan for.
    order_robot
        By order: the robot that carries it.
    stops
        Every robot and every picker goes through its own in the sequence of this list.
    """

    batch: IndexedInstance
    order_robot: Ints
    stops: list[IndexedStop]

    @cached_property
    def stop_robot(self) -> Ints:
        """By stop: the robot that makes it."""
        return ints([stop.robot for stop in self.stops])

    @cached_property
    def stop_rack(self) -> Ints:
        """By stop: the rack that it is at."""
        return ints([stop.rack for stop in self.stops])

    @cached_property
    def stop_picker(self) -> Ints:
        """By stop: the picker who serves it."""
        return ints([stop.picker for stop in self.stops])

    @cached_property
    def pick_counts(self) -> Ints:
        """By stop: how many picks it has."""
        return ints([len(stop.picks) for stop in self.stops])

    @cached_property
    def starts(self) -> Ints:
        """By stop: the earliest tick at which its picking can begin."""
        timer = StopTimer(self.batch)
        return ints([timer.make(stop) for stop in self.stops])

    @cached_property
    def ends(self) -> Ints:
        """By stop: the tick at which its picking ends."""
        return self.starts + self.batch.handling * self.pick_counts

    @cached_property
    def finishes(self) -> Ints:
        """By robot: the tick at which it reaches packing, or 0 if it has no stop."""
        finishes = np.zeros(self.batch.robot_count, np.int64)
        for stop, end in zip(self.stops, self.ends, strict=True):
            finishes[stop.robot] = end + self.batch.to_packing[stop.rack]
        return finishes

    @property
    def makespan(self) -> int:
        """The tick at which the last robot reaches packing."""
        return int(self.finishes.max())


class Positions:
    """Where each robot, or each picker, has got to. Either is called a *traveller* here.

    Attributes
    ----------
    free_from
        By traveller: the tick at which its last stop ended.
    """

    def __init__(self, travel: TravelTimes) -> None:
        self.free_from = np.zeros(len(travel.from_start), np.int64)
        self._between_racks = travel.between
        self._ticks_to_racks = list(travel.from_start)

    def arrivals(self, traveller: int) -> Ints:
        """By rack: the tick at which the traveller would get there, if it went there next."""
        return ints(self.free_from[traveller] + self._ticks_to_racks[traveller])

    def move(self, traveller: int, rack: int, busy_until: int) -> None:
        """Put the traveller at a rack, which it can't leave before the given tick."""
        self._ticks_to_racks[traveller] = self._between_racks[rack]
        self.free_from[traveller] = busy_until


class StopTimer:
    """Follows a batch's `robots` and `pickers` through one stop after another."""

    def __init__(self, batch: IndexedInstance) -> None:
        self.robots = Positions(batch.drives)
        self.pickers = Positions(batch.walks)
        self._handling = batch.handling

    def make(self, stop: IndexedStop) -> int:
        """Make the next stop as early as possible, and return the tick at which picking begins."""
        robot_arrival = self.robots.arrivals(stop.robot)[stop.rack]
        picker_arrival = self.pickers.arrivals(stop.picker)[stop.rack]
        start = int(max(robot_arrival, picker_arrival))
        end = start + self._handling * len(stop.picks)
        self.robots.move(stop.robot, stop.rack, busy_until=end)
        self.pickers.move(stop.picker, stop.rack, busy_until=end)
        return start
