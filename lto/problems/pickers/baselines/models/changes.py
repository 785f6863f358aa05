"""Which part of a solution the compact model may change."""

from typing import NamedTuple

import numpy as np

from lto.arrays import Flags
from lto.problems.pickers.indexed import IndexedInstance


class AllowedChanges(NamedTuple):
    """The choices that a model has besides those of the present solution. All times may change.

    Attributes
    ----------
    order_robots
        By order and robot: whether the order may go on that robot. An order with no such robot
        keeps its own, and opens no new bins.
    robot_racks
        By robot and rack: whether the robot may have new picks there.
    picker_racks
        By picker and rack: whether the picker may serve it. Two racks with no such picker keep
        their sequence in every route.
    """

    order_robots: Flags
    robot_racks: Flags
    picker_racks: Flags

    @classmethod
    def nothing(cls, batch: IndexedInstance) -> "AllowedChanges":
        """New arrays that allow no change, to be filled in."""
        return cls(
            order_robots=np.zeros((batch.order_count, batch.robot_count), bool),
            robot_racks=np.zeros((batch.robot_count, batch.rack_count), bool),
            picker_racks=np.zeros((batch.picker_count, batch.rack_count), bool),
        )

    @classmethod
    def everything(cls, batch: IndexedInstance) -> "AllowedChanges":
        """Every change that keeps to the zones."""
        return cls(
            order_robots=np.ones((batch.order_count, batch.robot_count), bool),
            robot_racks=np.ones((batch.robot_count, batch.rack_count), bool),
            picker_racks=batch.may_serve,
        )
