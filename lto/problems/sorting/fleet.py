"""Each piece goes to the first robot that is back, which is optimal (the paper's Theorem 3)."""

from typing import NamedTuple

import numpy as np

from lto.annealing.compiler.kernels import entry_point, kernel
from lto.annealing.heaps import replace_least
from lto.arrays import Ints
from lto.problems.sorting.indexed import Allocation, IndexedInstance
from lto.problems.sorting.plan import Delivery, Plan


class Pickups(NamedTuple):
    slots: Ints  # By piece, as is the next.
    robots: Ints
    returns: Ints  # A heap of the robots, each as the slot of its return * robots + its number.

    @classmethod
    def blank(cls, indexed: IndexedInstance) -> "Pickups":
        pieces = len(indexed.sequence)
        return cls(*(np.zeros(n, np.int64) for n in (pieces, pieces, indexed.floor.robots)))


def pickups_for(indexed: IndexedInstance, trips: Ints) -> Pickups:
    pickups = Pickups.blank(indexed)
    _dispatch_all(trips, pickups)
    return pickups


def makespan_of(indexed: IndexedInstance, allocation: Allocation) -> int:
    return int(pickups_for(indexed, indexed.trips(allocation)).slots[-1])


def plan_of(indexed: IndexedInstance, allocation: Allocation) -> Plan:
    floor, (slots, robots, _) = indexed.floor, pickups_for(indexed, indexed.trips(allocation))
    orders = map(floor.orders.__getitem__, allocation.owners.tolist())
    points = map(floor.points.__getitem__, allocation.points[allocation.owners].tolist())
    pieces = range(1, len(slots) + 1)
    return Plan(tuple(map(Delivery, pieces, orders, points, (robots + 1).tolist(), slots.tolist())))


@entry_point
def _dispatch_all(trips: Ints, pickups: Pickups) -> None:
    dispatch(trips, pickups)


@kernel
def dispatch(trips: Ints, pickups: Pickups) -> int:
    """Returns the makespan."""
    returns, fleet, slot = pickups.returns, len(pickups.returns), 0
    for robot in range(fleet):
        returns[robot] = robot
    for piece in range(len(trips)):
        back, robot = divmod(returns[0], fleet)
        slot = max(slot + 1, back)
        pickups.slots[piece], pickups.robots[piece] = slot, robot
        replace_least(returns, fleet, (slot + trips[piece]) * fleet + robot)
    return slot
