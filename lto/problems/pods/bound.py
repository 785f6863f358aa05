"""Upper bounds on throughput. They forget when and where each pick happens, and the streets."""

import numpy as np

from lto.arrays import Ints, members_of, sums, totals
from lto.problems.pods.indexed import TICKS, IndexedInstance
from lto.runtime.relaxation import Relaxation

# A larger programme takes seconds to build, and PDLP gets nowhere on it in a minute.
MOST_OFFERS = 150_000


def simple_bound(indexed: IndexedInstance) -> int:
    """Every unit that is wanted and in stock, or a full visit at every station in every period."""
    demand = indexed.demand
    wanted = totals(demand.line_sku, demand.line_units, len(indexed.skus))
    full_visits = len(indexed.stations) * indexed.most_units(indexed.floor.periods)
    return min(int(np.minimum(wanted, demand.sku_stock(demand.bin_units)).sum()), full_visits)


def is_worth_relaxing(indexed: IndexedInstance) -> bool:
    return 0 < int(np.diff(indexed.demand.sku_bins)[indexed.demand.line_sku].sum()) <= MOST_OFFERS


def relaxation(indexed: IndexedInstance) -> Relaxation:
    return _Shares(indexed).programme


class _Shares:
    """Shares of orders, from shares of visits. An offer is a line with a bin that could supply it.

    A visit is alone in its slot, and uses all of it, or else in a shared slot, with fewer units.
    """

    def __init__(self, indexed: IndexedInstance) -> None:
        self._indexed, self.programme, demand = indexed, Relaxation(), indexed.demand
        self._line, self._bin = members_of(demand.sku_bins, demand.line_sku)
        self._offered = np.minimum(demand.line_units[self._line], demand.bin_units[self._bin])
        wanted = sums(self._bin, self._offered, len(demand.bin_pod))
        self._scarce_bins = np.flatnonzero(wanted > demand.bin_units)

        lone_units, lone_visits = self._visits(self._slot_units(visits=1))
        shared_units, shared_visits = self._visits(max(0, self._slot_units(visits=2) - 1))
        self._serve_orders(lone_units, shared_units)
        self._keep_stock(lone_units, shared_units)
        self._keep_workload(lone_visits, shared_visits, shared_units)
        self._keep_fleet_and_exits(lone_visits, shared_visits)

    def _slot_units(self, visits: int) -> int:
        floor, everything = self._indexed.floor, int(self._indexed.demand.order_units.sum())
        room = floor.period_work - visits * floor.visit_work
        if room < 0:
            return 0
        return min(everything, room // floor.pick_work) if floor.pick_work else everything

    def _visits(self, most_units: int) -> tuple[Ints, Ints]:
        """Columns for each offer's units and each pod's visits, of one kind of visit."""
        demand, programme = self._indexed.demand, self.programme
        supplier, pods = demand.bin_pod[self._bin], np.arange(len(self._indexed.pods))
        units = programme.variables(self._offered)
        most_visits = sums(supplier, self._offered, len(pods))
        visits = programme.variables(np.minimum(most_visits, self._indexed.floor.periods))
        offers, scarce = np.arange(len(units)), self._scarce_bins
        # One visit gives no more than a line lacks, than a bin holds, or than its slot allows.
        for taken, pod, most in (
            ((offers, units, 1), supplier, self._offered),
            (self._from_scarce_bins(units), demand.bin_pod[scarce], demand.bin_units[scarce]),
            ((supplier, units, 1), pods, most_units),
        ):
            given = (np.arange(len(pod)), visits[pod], -np.minimum(most, most_units))
            programme.constrain(taken, given, limits=np.zeros(len(pod)))
        return units, visits

    def _from_scarce_bins(self, units: Ints) -> tuple[Ints, Ints, int]:
        is_scarce = np.isin(self._bin, self._scarce_bins)
        return np.searchsorted(self._scarce_bins, self._bin[is_scarce]), units[is_scarce], 1

    def _serve_orders(self, *units: Ints) -> None:
        demand, lines = self._indexed.demand, np.arange(len(self._indexed.demand.line_order))
        served = self.programme.variables(np.ones(len(demand.order_units)), demand.order_units)
        wanted = (lines, served[demand.line_order], demand.line_units)
        supplied = ((self._line, columns, -1) for columns in units)
        self.programme.constrain(wanted, *supplied, limits=np.zeros(len(lines)))

    def _keep_stock(self, *units: Ints) -> None:
        stock = self._indexed.demand.bin_units[self._scarce_bins]
        self.programme.constrain(*map(self._from_scarce_bins, units), limits=stock)

    def _keep_workload(self, lone_visits: Ints, shared_visits: Ints, shared_units: Ints) -> None:
        floor, programme = self._indexed.floor, self.programme
        slots = len(self._indexed.stations) * floor.periods
        shared_slots = programme.variables([slots])
        programme.constrain((0, lone_visits, 1), (0, shared_slots, 1), limits=[slots])
        room = (0, shared_slots, -self._slot_units(visits=2))
        programme.constrain((0, shared_units, 1), room, limits=[0])
        programme.constrain(
            (0, shared_units, floor.pick_work / floor.period_work),
            (0, shared_visits, floor.visit_work / floor.period_work),
            (0, shared_slots, -1),
            limits=[0],
        )

    def _keep_fleet_and_exits(self, *visits: Ints) -> None:
        """In its period, a visit needs a robot and a whole place on its station's intersection."""
        floor = self._indexed.floor
        exits = len(set(floor.station_corner.tolist())) * (floor.capacity // TICKS)
        at_once = min(floor.robots, exits, len(self._indexed.pods))
        every_visit = ((0, columns, 1) for columns in visits)
        self.programme.constrain(*every_visit, limits=[at_once * floor.periods])
