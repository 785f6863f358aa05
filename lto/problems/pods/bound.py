"""Upper bounds on throughput. They forget when and where each pick happens, and the streets.

The bounds are ours, and not the paper's. An *offer* is a line with a bin that could supply it.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lto.arrays import Ints, members_of, sums, totals
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.indexed.ticks import TICKS
from lto.runtime.relaxation import Relaxation

# A larger programme takes seconds to build, and PDLP gets nowhere on it in a minute.
MOST_OFFERS = 150_000


def simple_bound(indexed: IndexedInstance) -> int:
    """Every unit that is wanted and in stock, or a full visit at every station in every period."""
    demand = indexed.demand
    wanted = totals(demand.line_sku, demand.line_units, len(indexed.skus))
    by_stock = int(np.minimum(wanted, demand.sku_stock(demand.bin_units)).sum())

    warehouse = indexed.warehouse
    by_workload = len(indexed.stations) * warehouse.most_units(warehouse.periods)
    return min(by_stock, by_workload)


def is_worth_relaxing(indexed: IndexedInstance) -> bool:
    """Whether the linear programme has anything to decide, and is small enough to solve."""
    bins_per_sku = np.diff(indexed.demand.sku_bins)
    offers = int(bins_per_sku[indexed.demand.line_sku].sum())
    return 0 < offers <= MOST_OFFERS


def relaxation(indexed: IndexedInstance) -> Relaxation:
    """A linear programme in which shares of visits supply shares of orders."""
    return _Builder(indexed).programme


class _Term(NamedTuple):
    """Entries of the matrix, for constraints that count from 0. A single number is for all."""

    rows: ArrayLike
    columns: ArrayLike
    coefficients: ArrayLike


class _Visits(NamedTuple):
    """The variables of one kind of visit, as columns of the programme.

    Attributes
    ----------
    units
        By offer: the units that such visits give.
    counts
        By pod: how many such visits it makes.
    """

    units: Ints
    counts: Ints


class _Builder:
    """Builds the `programme`, which knows two kinds of visit.

    A *lone* visit has its slot (a station in a period) to itself, and uses all of it. A *shared*
    visit leaves time for another one, and so gives fewer units.
    """

    def __init__(self, indexed: IndexedInstance) -> None:
        demand = indexed.demand
        self.programme = Relaxation()
        self._demand = demand
        self._warehouse = indexed.warehouse
        self._pods = len(indexed.pods)
        self._slots = len(indexed.stations) * indexed.warehouse.periods

        # By offer: its line, bin and pod, and the most units that it could give.
        self._line, self._bin = members_of(demand.sku_bins, demand.line_sku)
        self._pod = demand.bin_pod[self._bin]
        self._offered = np.minimum(demand.line_units[self._line], demand.bin_units[self._bin])
        # Only a bin that can't meet all its offers needs constraints of its own.
        wanted = sums(self._bin, self._offered, len(demand.bin_pod))
        self._scarce_bins = np.flatnonzero(wanted > demand.bin_units)

        self._lone = self._add_visits(most_units=self._units_in_slot(visits=1))
        # The other visit in a shared slot gives at least one unit.
        self._shared = self._add_visits(most_units=max(0, self._units_in_slot(visits=2) - 1))
        self._orders_are_picked_whole()
        self._picks_come_from_stock()
        self._workload_fits_the_slots()
        self._visits_fit_the_fleet_and_exits()

    def _units_in_slot(self, visits: int) -> int:
        """The most units for which a slot with so many visits has time."""
        warehouse = self._warehouse
        room = warehouse.period_work - visits * warehouse.visit_work
        if room < 0:
            return 0
        all_units = int(self._demand.order_units.sum())
        if not warehouse.pick_work:
            return all_units
        return min(all_units, room // warehouse.pick_work)

    def _add_visits(self, most_units: int) -> _Visits:
        """Add the variables of a kind of visit that gives so many units at most."""
        units = self.programme.variables(self._offered)
        offered_by_pod = sums(self._pod, self._offered, self._pods)
        counts = self.programme.variables(np.minimum(offered_by_pod, self._warehouse.periods))

        visits = _Visits(units=units, counts=counts)
        self._picks_come_from_visits(visits, most_units)
        return visits

    def _picks_come_from_visits(self, visits: _Visits, most_units: int) -> None:
        """Rule 2: a visit gives no more than a line wants, a bin holds, or its slot allows."""

        def limit(given: _Term, pods: Ints, most: ArrayLike) -> None:
            """In each row, the units `given` are at most `most` for each visit of the row's pod."""
            per_visit = np.minimum(most, most_units)
            allowed = _Term(np.arange(len(pods)), visits.counts[pods], -per_visit)
            self.programme.constrain(given, allowed, limits=np.zeros(len(pods)))

        by_offer = _Term(np.arange(len(visits.units)), visits.units, 1)
        limit(by_offer, pods=self._pod, most=self._offered)

        limit(
            self._units_by_scarce_bin(visits),
            pods=self._demand.bin_pod[self._scarce_bins],
            most=self._demand.bin_units[self._scarce_bins],
        )

        by_pod = _Term(self._pod, visits.units, 1)
        limit(by_pod, pods=np.arange(self._pods), most=most_units)

    def _units_by_scarce_bin(self, visits: _Visits) -> _Term:
        is_scarce = np.isin(self._bin, self._scarce_bins)
        rows = np.searchsorted(self._scarce_bins, self._bin[is_scarce])
        return _Term(rows, visits.units[is_scarce], 1)

    def _orders_are_picked_whole(self) -> None:
        """Rule 3: an order counts with the share of it that each of its lines gets."""
        demand = self._demand
        lines = np.arange(len(demand.line_order))
        shares = self.programme.variables(np.ones(len(demand.order_units)), gain=demand.order_units)
        self.programme.constrain(
            _Term(lines, shares[demand.line_order], demand.line_units),
            _Term(self._line, self._lone.units, -1),
            _Term(self._line, self._shared.units, -1),
            limits=np.zeros(len(lines)),
        )

    def _picks_come_from_stock(self) -> None:
        """Rule 2: a bin gives no more than it holds."""
        self.programme.constrain(
            self._units_by_scarce_bin(self._lone),
            self._units_by_scarce_bin(self._shared),
            limits=self._demand.bin_units[self._scarce_bins],
        )

    def _workload_fits_the_slots(self) -> None:
        """Rule 4, added up over all slots: the shared visits fit those that lone ones leave."""
        warehouse = self._warehouse
        programme = self.programme
        shared_slots = programme.variables([self._slots])
        programme.constrain(
            _Term(0, self._lone.counts, 1),
            _Term(0, shared_slots, 1),
            limits=[self._slots],
        )
        programme.constrain(
            _Term(0, self._shared.units, 1),
            _Term(0, shared_slots, -self._units_in_slot(visits=2)),
            limits=[0],
        )
        programme.constrain(
            _Term(0, self._shared.units, warehouse.pick_work / warehouse.period_work),
            _Term(0, self._shared.counts, warehouse.visit_work / warehouse.period_work),
            _Term(0, shared_slots, -1),
            limits=[0],
        )

    def _visits_fit_the_fleet_and_exits(self) -> None:
        """Rules 6 and 7: a visit needs a robot, and a whole place on its station's intersection."""
        warehouse = self._warehouse
        exits = len(set(warehouse.station_intersection.tolist()))
        exit_places = exits * (warehouse.capacity // TICKS)
        visits_per_period = min(warehouse.robots, exit_places, self._pods)
        self.programme.constrain(
            _Term(0, self._lone.counts, 1),
            _Term(0, self._shared.counts, 1),
            limits=[visits_per_period * warehouse.periods],
        )
