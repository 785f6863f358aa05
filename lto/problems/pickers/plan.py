"""A plan, as plain data. It holds routes and sequences, from which its times follow."""

from dataclasses import dataclass
from typing import NamedTuple


class Assignment(NamedTuple):
    order: str
    batch: int
    robot: str


class Stop(NamedTuple):
    """Steps give a robot's route, and turns the sequence of the robots at a rack."""

    batch: int
    robot: str
    step: int
    rack: str
    turn: int


class Pick(NamedTuple):
    batch: int
    robot: str
    rack: str
    sku: str
    quantity: int


class Walk(NamedTuple):
    batch: int
    picker: str
    step: int
    rack: str


@dataclass(frozen=True)
class Plan:
    assignments: tuple[Assignment, ...] = ()
    stops: tuple[Stop, ...] = ()
    picks: tuple[Pick, ...] = ()
    walks: tuple[Walk, ...] = ()
