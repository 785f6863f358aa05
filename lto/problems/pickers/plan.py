"""A plan, as plain data. It holds routes and sequences, from which `timing` works out its times.

A *batch* is a set of orders that the robots carry at the same time. Batches count from 1, and each
begins once the one before has ended.
"""

from dataclasses import dataclass
from typing import NamedTuple


class Assignment(NamedTuple):
    """The batch in which an order is picked, and the robot that carries it."""

    order: str
    batch: int
    robot: str


class Stop(NamedTuple):
    """A robot's halt at a rack, where a picker loads it.

    Attributes
    ----------
    step
        Its place in the robot's route through this batch.
    turn
        Its place among the stops of all robots at this rack in this batch.
    """

    batch: int
    robot: str
    step: int
    rack: str
    turn: int


class Pick(NamedTuple):
    """The units of one SKU that a robot gets at one stop."""

    batch: int
    robot: str
    rack: str
    sku: str
    quantity: int


class Walk(NamedTuple):
    """A picker's going to a rack, where it stays until all of the batch's stops there are over.

    Attributes
    ----------
    step
        Its place in the picker's route through this batch.
    """

    batch: int
    picker: str
    step: int
    rack: str


@dataclass(frozen=True)
class Plan:
    """Who carries each order, and where robots and pickers go. Each attribute is a file's rows."""

    assignments: tuple[Assignment, ...] = ()
    stops: tuple[Stop, ...] = ()
    picks: tuple[Pick, ...] = ()
    walks: tuple[Walk, ...] = ()
