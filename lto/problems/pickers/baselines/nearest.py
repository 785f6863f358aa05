"""The rule used in practice, of the paper's section 6.2: everyone goes to what is nearest.

The appendix that states it is missing, so the details are ours. Every other method starts from it.
"""

from collections import Counter

import numpy as np

from lto.arrays import Flags
from lto.problems.pickers.indexed import IndexedInstance
from lto.problems.pickers.lsns.solution import IndexedStop, Solution, StopTimer
from lto.runtime.job import Job

# The units that one robot will get, by rack and then by bin.
_Reservations = dict[int, dict[int, int]]


def plan_batch(batch: IndexedInstance, job: Job) -> Solution:
    """Plan a batch with ``method=nearest``, which needs nothing of the job."""
    return nearest(batch)


def nearest(batch: IndexedInstance) -> Solution:
    """Reserve stock for each robot, and then send robots and pickers to it, a stop at a time."""
    stock_left = batch.bin_units.tolist()
    reservations = [_reserve(batch, robot, stock_left) for robot in range(batch.robot_count)]

    dispatcher = _Dispatcher(batch, reservations)
    stop_count = sum(len(racks) for racks in reservations)
    stops = [dispatcher.make_next_stop() for _ in range(stop_count)]
    return Solution(batch=batch, order_robot=batch.fitting_robots, stops=stops)


def _reserve(batch: IndexedInstance, robot: int, stock_left: list[int]) -> _Reservations:
    """Take a robot's units out of `stock_left`, by bin, from one nearest rack to the next."""
    lacking = Counter[int]()
    for order in np.flatnonzero(batch.fitting_robots == robot):
        lacking.update(batch.orders[order])

    reservations: _Reservations = {}
    ticks_to_racks = batch.drives.from_start[robot]
    while useful_bins := _useful_bins(batch, lacking, stock_left):
        racks = batch.bin_rack[useful_bins]
        rack = int(racks[ticks_to_racks[racks].argmin()])
        ticks_to_racks = batch.drives.between[rack]

        reservations[rack] = {}
        for bin_ in useful_bins:
            if batch.bins[bin_].rack == rack:
                sku = batch.bins[bin_].sku
                units = min(stock_left[bin_], lacking[sku])
                reservations[rack][bin_] = units
                stock_left[bin_] -= units
                lacking[sku] -= units
    return reservations


def _useful_bins(batch: IndexedInstance, lacking: Counter[int], stock_left: list[int]) -> list[int]:
    """The bins that still hold a SKU of which some units are `lacking`."""
    bins: list[int] = []
    for sku, units in lacking.items():
        if units > 0:
            bins.extend(bin_ for bin_ in batch.sku_bins[sku] if stock_left[bin_])
    return bins


class _Dispatcher:
    """Chooses stop after stop. A picker waits at its rack until the last robot has been there."""

    def __init__(self, batch: IndexedInstance, reservations: list[_Reservations]) -> None:
        self._batch = batch
        self._timer = StopTimer(batch)
        # By robot. A rack is taken out once the robot has been there.
        self._reservations = reservations
        # By rack.
        self._robots_to_come = Counter(rack for racks in reservations for rack in racks)
        self._waiting_pickers: dict[int, int] = {}

    def make_next_stop(self) -> IndexedStop:
        """Send the first robot that is free, and can be served, to its nearest rack."""
        may_come = self._batch.may_serve.copy()
        may_come[list(self._waiting_pickers.values())] = False
        can_be_served = np.asarray(may_come.any(axis=0))
        can_be_served[list(self._waiting_pickers)] = True

        robot = self._choose_robot(can_be_served)
        rack = self._choose_rack(robot, can_be_served)
        if rack not in self._waiting_pickers:
            self._waiting_pickers[rack] = self._choose_picker(rack, may_come)

        stop = IndexedStop(
            robot=robot,
            rack=rack,
            picker=self._waiting_pickers[rack],
            picks=self._reservations[robot].pop(rack),
        )
        self._timer.make(stop)
        self._robots_to_come[rack] -= 1
        if not self._robots_to_come[rack]:
            del self._waiting_pickers[rack]
        return stop

    def _choose_robot(self, can_be_served: Flags) -> int:
        earliest_first: list[int] = np.argsort(self._timer.robots.free_from, kind="stable").tolist()
        return next(
            robot
            for robot in earliest_first
            if can_be_served[list(self._reservations[robot])].any()
        )

    def _choose_rack(self, robot: int, can_be_served: Flags) -> int:
        racks = [rack for rack in self._reservations[robot] if can_be_served[rack]]
        # A picker who waits at a rack is of no use to anyone else, so such racks come first.
        racks_with_picker = [rack for rack in racks if rack in self._waiting_pickers]
        arrivals = self._timer.robots.arrivals(robot)
        return min(racks_with_picker or racks, key=lambda rack: arrivals[rack])

    def _choose_picker(self, rack: int, may_come: Flags) -> int:
        """Of those who `may_come`, by picker and rack, the one who can be there first."""
        pickers: list[int] = np.flatnonzero(may_come[:, rack]).tolist()
        return min(pickers, key=lambda picker: self._timer.pickers.arrivals(picker)[rack])
