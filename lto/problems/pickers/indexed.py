"""One batch in numbers, which is all that a method sees of an instance at a time.

A bin is one SKU on one rack. Times are ticks from the start of the batch.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lto.arrays import Flags, Ints, ints


class Ways(NamedTuple):
    """Of the robots, or of the pickers."""

    first: Ints  # By robot or picker, and rack.
    between: Ints


class Bin(NamedTuple):
    rack: int
    sku: int
    units: int


@dataclass(frozen=True)
class Batch:
    drives: Ways
    walks: Ways
    to_packing: Ints
    handling: int
    may_serve: Flags  # By picker and rack.
    bins: list[Bin]
    orders: list[dict[int, int]]  # Units by SKU.
    loads: Ints  # By order: 1, grams and millilitres.
    capacity: Ints
    packing: Ints  # By order: a robot, such that all fit.

    @property
    def robots(self) -> int:
        return len(self.drives.first)

    @property
    def pickers(self) -> int:
        return len(self.walks.first)

    @property
    def racks(self) -> int:
        return len(self.to_packing)

    @cached_property
    def bins_of(self) -> list[list[int]]:
        """By SKU."""
        found: list[list[int]] = [[] for _ in range(1 + max(it.sku for it in self.bins))]
        for number, it in enumerate(self.bins):
            found[it.sku].append(number)
        return found

    @cached_property
    def bin_rack(self) -> Ints:
        return ints([it.rack for it in self.bins])


class Call(NamedTuple):
    """A robot's stop at a rack."""

    robot: int
    rack: int
    picker: int
    takes: dict[int, int]  # Units by bin.


@dataclass(frozen=True)
class Schedule:
    """Every robot and picker makes its calls in the sequence of this list."""

    batch: Batch
    order_robot: Ints
    calls: list[Call]

    @cached_property
    def starts(self) -> Ints:
        robots, pickers, starts = Crew(self.batch.drives), Crew(self.batch.walks), []
        for robot, rack, picker, takes in self.calls:
            starts.append(max(robots.arrivals(robot)[rack], pickers.arrivals(picker)[rack]))
            end = starts[-1] + self.batch.handling * len(takes)
            robots.settle(robot, rack, end)
            pickers.settle(picker, rack, end)
        return ints(starts)

    @cached_property
    def ends(self) -> Ints:
        return self.starts + self.batch.handling * ints([len(it.takes) for it in self.calls])

    @cached_property
    def finishes(self) -> Ints:
        """By robot."""
        found = np.zeros(self.batch.robots, np.int64)
        for call, end in zip(self.calls, self.ends, strict=True):
            found[call.robot] = end + self.batch.to_packing[call.rack]
        return found

    @property
    def makespan(self) -> int:
        return int(self.finishes.max())


class Crew:
    """Where each robot, or each picker, is, and when it is free."""

    def __init__(self, ways: Ways) -> None:
        self._between, self._ahead = ways.between, list(ways.first)
        self.free = np.zeros(len(ways.first), np.int64)

    def arrivals(self, member: int) -> Ints:
        """By rack."""
        return ints(self.free[member] + self._ahead[member])

    def settle(self, member: int, rack: int, until: int) -> None:
        self._ahead[member], self.free[member] = self._between[rack], until
