"""Section 2.2.3: each piece goes to the first robot that is back, which is optimal (Theorem 3)."""

from typing import NamedTuple

import numpy as np

from lto.annealing.compiler.kernels import entry_point, kernel
from lto.annealing.heaps import replace_least
from lto.arrays import Ints
from lto.problems.sorting.indexed import Allocation, IndexedInstance
from lto.problems.sorting.plan import Delivery, Plan


class Pickups(NamedTuple):
    """When each piece leaves the station, and on which robot.

    Attributes
    ----------
    slots
        By piece: the slot of its pickup, from 1.
    robots
        By piece: its robot, from 0.
    returns
        Working space: a heap of the robots, each as ``return_slot * fleet_size + robot``.
    """

    slots: Ints
    robots: Ints
    returns: Ints

    @classmethod
    def blank(cls, indexed: IndexedInstance) -> "Pickups":
        """Arrays for `dispatch` to fill."""
        return cls(
            slots=np.zeros(indexed.piece_count, np.int64),
            robots=np.zeros(indexed.piece_count, np.int64),
            returns=np.zeros(indexed.setup.robots, np.int64),
        )

    @property
    def makespan(self) -> int:
        """The slot of the last pickup."""
        return int(self.slots[-1])


def pickups_for(indexed: IndexedInstance, piece_trips: Ints) -> Pickups:
    """The earliest pickups, given each piece's round trip in slots."""
    pickups = Pickups.blank(indexed)
    _dispatch_from_python(piece_trips, pickups)
    return pickups


def makespan_of(indexed: IndexedInstance, allocation: Allocation) -> int:
    """The least makespan that an allocation allows."""
    return pickups_for(indexed, indexed.piece_trips(allocation)).makespan


def plan_of(indexed: IndexedInstance, allocation: Allocation) -> Plan:
    """Complete an allocation that fits with robots and slots, and turn its numbers into ids."""
    setup = indexed.setup
    pickups = pickups_for(indexed, indexed.piece_trips(allocation))
    order_point = allocation.order_point.tolist()
    robots = pickups.robots.tolist()
    slots = pickups.slots.tolist()

    deliveries = (
        Delivery(
            piece=piece + 1,
            order=setup.order_ids[order],
            point=setup.point_ids[order_point[order]],
            robot=robots[piece] + 1,
            slot=slots[piece],
        )
        for piece, order in enumerate(allocation.piece_order.tolist())
    )
    return Plan(tuple(deliveries))


@kernel
def dispatch(piece_trips: Ints, pickups: Pickups) -> int:
    """Fill `pickups`, given each piece's round trip in slots, and return the makespan."""
    returns = pickups.returns
    fleet_size = len(returns)
    for robot in range(fleet_size):
        returns[robot] = robot

    slot = 0
    for piece in range(len(piece_trips)):
        return_slot, robot = divmod(returns[0], fleet_size)
        slot = max(slot + 1, return_slot)
        pickups.slots[piece] = slot
        pickups.robots[piece] = robot
        replace_least(returns, fleet_size, (slot + piece_trips[piece]) * fleet_size + robot)
    return slot


@entry_point
def _dispatch_from_python(piece_trips: Ints, pickups: Pickups) -> None:
    dispatch(piece_trips, pickups)
