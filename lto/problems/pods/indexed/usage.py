"""What the settled part of a plan uses up, and a method therefore has to plan around."""

from typing import NamedTuple

import numpy as np

from lto.arrays import Flags, Ints
from lto.problems.pods.indexed.warehouse import IndexedWarehouse


class SettledUsage(NamedTuple):
    """What the trips and orders use that no method may change, such as an earlier window's.

    Attributes
    ----------
    work, open_orders, waiting
        By station and period: the picker's work, the open orders, and the pods in the queue.
    away
        By period: the pods that have a robot.
    traffic
        By traffic cell: the load, in ticks.
    pod_out
        By pod and period: whether it is not at home at the period's end.
    """

    work: Ints
    open_orders: Ints
    waiting: Ints
    away: Ints
    traffic: Ints
    pod_out: Flags


def nothing_settled(warehouse: IndexedWarehouse) -> SettledUsage:
    """Arrays of zeros, which the caller may fill."""
    pods, stations = warehouse.home_travel.shape
    periods = warehouse.periods + 1
    return SettledUsage(
        work=np.zeros((stations, periods), np.int64),
        open_orders=np.zeros((stations, periods), np.int64),
        waiting=np.zeros((stations, periods), np.int64),
        away=np.zeros(periods, np.int64),
        traffic=np.zeros(warehouse.traffic_cells, np.int64),
        pod_out=np.zeros((pods, periods), bool),
    )
