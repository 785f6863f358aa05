"""The part of a repair that moves pods: equations (5), (6) and (8), and rule 7.

The paper conserves each pod's flow at every node of a time-space network, with idle arcs for
waiting. We have variables for drives only. A pod's *balance* at a place in a period is its arrivals
there less its departures, up to and including that period. Bounds on the balance conserve the flow.
"""

from collections import defaultdict
from collections.abc import Collection
from itertools import zip_longest

import numpy as np
from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from lto.problems.pods.indexed.schedule import AT_HOME, Leg, is_station
from lto.problems.pods.indexed.ticks import UNLIMITED
from lto.problems.pods.lsns import prices
from lto.problems.pods.lsns.candidate_legs import CandidateLegs
from lto.problems.pods.lsns.freeing import Freed
from lto.problems.pods.lsns.solution import Stop
from lto.runtime.cp_sat import flag


class Travel:
    """The variables and constraints for the trips to a block, each of which ends at home.

    Parameters
    ----------
    model
        The repair's model. It gets the variables at once, and the rest from `add_constraints`.
    freed
        The block, its present legs, and the fixed solution that new legs must fit around.
    pods
        The pods that could supply a pick.
    exact
        Whether the optimum must be that of the problem itself.

    Attributes
    ----------
    legs
        By candidate leg: whether it is driven, which is the paper's y.
    visits
        By stop that a candidate leaves: whether the pod makes that visit.
    """

    def __init__(self, model: CpModel, freed: Freed, pods: Collection[int], exact: bool) -> None:
        self._model = model
        self._block = freed.block
        self._current = freed.legs
        self._fixed = freed.fixed
        self._indexed = freed.fixed.indexed
        self._warehouse = self._indexed.warehouse

        self._legs_of = self._candidates(freed, pods, exact).by_pod()
        self.legs = self._add_legs()
        self.visits = self._add_visits()

        self._arrival = {leg: self._indexed.arrival(leg) for leg in self.legs}
        places = {leg.origin for leg in self.legs} | {leg.target for leg in self.legs}
        self._storage = {place for place in places if not is_station(place)}

    def add_constraints(self) -> None:
        """Add every rule on the pods' movements that this warehouse has."""
        for pod, legs in self._legs_of.items():
            self._pod_leaves_stations_after_arriving(legs)
            self._pod_leaves_storage_only_when_there(pod, legs)
        if self._warehouse.capacity != UNLIMITED:
            self._traffic_fits_the_intersections()
        if self._warehouse.robots != UNLIMITED:
            self._trips_fit_the_fleet()
        for station in self._block.stations:
            if self._warehouse.queue_limit[station] != UNLIMITED:
                self._waiting_pods_fit_the_queue(station)

    def price(self) -> LinearExpr:
        """What the legs pay for their drives, and for each period from an arrival to its visit."""
        first = self._block.first
        leg_prices = []
        for leg in self.legs:
            price = self._price_of_driving(leg)
            # A wait is a departure's period less an arrival's, so each leg pays for its own term.
            if is_station(leg.origin):
                price += prices.WAITING_PERIOD * (leg.period - first)
            if is_station(leg.target):
                price -= prices.WAITING_PERIOD * (self._arrival[leg] - first)
            leg_prices.append(price)
        return LinearExpr.weighted_sum(list(self.legs.values()), leg_prices)

    def _price_of_driving(self, leg: Leg) -> int:
        """The leg from home pays for the blocking of the whole round trip."""
        if is_station(leg.origin):
            return 0
        return round(prices.BLOCKING * self._indexed.blocking.item(leg.pod, leg.target))

    # Variables

    def _candidates(self, freed: Freed, pods: Collection[int], exact: bool) -> CandidateLegs:
        return CandidateLegs(freed, pods, exact)

    def _add_legs(self) -> dict[Leg, IntVar]:
        is_driven = {}
        for legs in self._legs_of.values():
            for leg in legs:
                is_driven[leg] = flag(self._model, leg in self._current)
        return is_driven

    def _add_visits(self) -> dict[Stop, IntVar]:
        """A pod makes a visit if it leaves the stop by one of its legs, as in equation (9)."""
        exits: dict[Stop, list[Leg]] = defaultdict(list)
        for leg in self.legs:
            if is_station(leg.origin):
                exits[Stop.left_by(leg)].append(leg)

        is_visited = {}
        for stop, legs in exits.items():
            ways_out = [self.legs[leg] for leg in legs]
            if len(ways_out) == 1:
                is_visited[stop] = ways_out[0]
            else:
                is_visited[stop] = flag(self._model, not self._current.isdisjoint(legs))
                self._model.add_exactly_one([~is_visited[stop], *ways_out])
        return is_visited

    def _balance(self, legs: Collection[Leg], places: Collection[int], period: int) -> LinearExpr:
        """These legs' arrivals at some places less their departures, by the end of a period."""
        arrivals = [
            self.legs[leg] for leg in legs if leg.target in places and self._arrival[leg] <= period
        ]
        departures = [
            self.legs[leg] for leg in legs if leg.origin in places and leg.period <= period
        ]
        signs = [1] * len(arrivals) + [-1] * len(departures)
        return LinearExpr.weighted_sum(arrivals + departures, signs)

    # Constraints on one pod, whose candidates are `legs`

    def _pod_leaves_stations_after_arriving(self, legs: list[Leg]) -> None:
        """Equation (6) at the stations, rule 1. By the end of the block, the pod has left them."""
        for station in self._block.stations:
            for period in range(self._block.first, self._block.last):
                self._model.add(self._balance(legs, [station], period) >= 0)
            self._model.add(self._balance(legs, [station], self._block.last) == 0)

    def _pod_leaves_storage_only_when_there(self, pod: int, legs: list[Leg]) -> None:
        """Equations (5) and (6) at home, rule 1. The pod is also back for each of its fixed trips.

        It starts at home, so its balance there is 0 while it is in, and -1 while it is out.
        """
        departures = sorted({leg.period for leg in legs if leg.origin == AT_HOME})
        returns = {self._arrival[leg] for leg in legs if leg.target == AT_HOME}
        for period, following in zip_longest(departures, departures[1:]):
            # Until the pod can be back, the next departure's constraint implies this one's.
            if following is None or not returns.isdisjoint(range(period + 1, following + 1)):
                self._model.add(self._balance(legs, self._storage, period) >= -1)

        for absence in self._fixed.absences(pod):
            self._model.add(self._balance(legs, self._storage, absence.start) >= 0)

    # Constraints on all pods together

    def _traffic_fits_the_intersections(self) -> None:
        """Equation (8), rule 6: no intersection carries more than its capacity in a traffic slot.

        Only the cells that all candidates together could overload get a constraint.
        """
        if not self.legs:
            return

        # There is an entry for each leg and each cell that it loads.
        footprints = [self._indexed.footprint(leg) for leg in self.legs]
        cells = np.concatenate([leg_cells for leg_cells, _ in footprints])
        loads = np.concatenate([leg_loads for _, leg_loads in footprints])
        entry_counts = [len(leg_cells) for leg_cells, _ in footprints]
        is_driven = np.repeat(np.array(list(self.legs.values())), entry_counts)

        by_cell = np.argsort(cells, kind="stable")
        starts = np.flatnonzero(np.diff(cells[by_cell], prepend=-1))
        ends = np.append(starts[1:], len(cells))
        spare = self._warehouse.capacity - self._fixed.traffic[cells[by_cell[starts]]]
        highest_load = np.add.reduceat(loads[by_cell], starts)

        for crowded in np.flatnonzero(highest_load > spare):
            entries = by_cell[starts[crowded] : ends[crowded]]
            load = LinearExpr.weighted_sum(is_driven[entries].tolist(), loads[entries].tolist())
            self._model.add(load <= int(spare[crowded]))

    def _trips_fit_the_fleet(self) -> None:
        """Rule 7, which is ours: no more pods are away in a period than there are robots."""
        is_away: dict[int, list[IntVar]] = defaultdict(list)
        for pod, legs in self._legs_of.items():
            if not legs:
                continue
            already_counted = self._fixed.periods_away(self._fixed.routes.get(pod, ()))
            away_now = self._fixed.periods_away([leg for leg in legs if leg in self._current])
            last = min(self._warehouse.periods, max(self._arrival[leg] for leg in legs))
            for period in range(legs[0].period, last + 1):
                if period not in already_counted:
                    is_away[period].append(self._add_is_away(legs, period, period in away_now))

        for period, pods in is_away.items():
            spare = self._warehouse.robots - int(self._fixed.away[period])
            self._model.add(LinearExpr.sum(pods) <= spare)

    def _add_is_away(self, legs: list[Leg], period: int, hint: bool) -> IntVar:
        """A variable that is 1 if a pod is out at the end of this period, or of the one before."""
        is_away = flag(self._model, hint)
        for end in (period - 1, period):
            self._model.add(is_away + self._balance(legs, self._storage, end) >= 0)
        return is_away

    def _waiting_pods_fit_the_queue(self, station: int) -> None:
        """Rule 7, which is ours: no more pods wait at a station than its queue has places."""
        arrivals = [self._arrival[leg] for leg in self.legs if leg.target == station]
        for period in range(min(arrivals, default=self._block.last), self._block.last):
            spare = int(self._warehouse.queue_limit[station] - self._fixed.waiting[station, period])
            self._model.add(self._balance(self.legs, [station], period) <= spare)
