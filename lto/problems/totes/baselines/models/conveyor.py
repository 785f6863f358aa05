"""The conveyor's part of the integrated model: the orders' stations, and the totes' picks.

The paper compares times pair by pair, which lets equal times slip past a station's limits. Here
those limits are on intervals.
"""

from collections import defaultdict
from itertools import combinations
from typing import NamedTuple

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr, LiteralT

from lto.problems.totes.bound import earliest_entries_s
from lto.problems.totes.indexed import IndexedInstance
from lto.problems.totes.schedule import Schedule
from lto.runtime.cp_sat import Value, flag, hinted


class _Visit(NamedTuple):
    """A tote at a station that one of its orders may be at."""

    is_made: IntVar
    arrival: LinearExpr
    pick_start: LinearExpr


class ConveyorModel:
    """Adds the conveyor's variables and constraints to `model`.

    No time is later than `horizon_s`. The other parameters are those of `IntegratedModel`.

    Attributes
    ----------
    entries, outlet_arrivals
        By tote: when it enters the conveyor, and when it reaches the outlet.
    """

    def __init__(
        self,
        model: CpModel,
        indexed: IndexedInstance,
        present: Schedule,
        *,
        horizon_s: int,
        free_stations: bool,
        totes_may_wait: bool,
    ) -> None:
        self._model = model
        self._indexed = indexed
        self._present = present
        self._horizon_s = horizon_s
        self._totes_may_wait = totes_may_wait
        # By station, and then by tote.
        self._visits: dict[int, dict[int, _Visit]] = defaultdict(dict)

        # By order, and then by each station that it may be at.
        self._is_at = self._one_station_for_each_order(free_stations)
        self.entries = self._new_entries()
        self.outlet_arrivals = [self._ride_conveyor(tote) for tote in range(indexed.tote_count)]
        for station in self._visits:
            self._pick_one_at_a_time(station)
            self._limit_open_orders(station)
            if totes_may_wait:
                self._pick_in_sequence_of_arrival(station)

    def read_stations(self, value: Value) -> list[int]:
        """By order: its station in a solution."""
        return [
            next(station for station, is_there in options.items() if value(is_there))
            for options in self._is_at
        ]

    def read_picks(self, value: Value) -> dict[tuple[int, int], int]:
        """By a tote and a station that it visits in a solution: when its pick begins."""
        return {
            (tote, station): value(visit.pick_start)
            for station, visits in self._visits.items()
            for tote, visit in visits.items()
            if value(visit.is_made)
        }

    def _one_station_for_each_order(self, free_stations: bool) -> list[dict[int, IntVar]]:
        """(3-4): each order is picked at exactly one station."""
        is_at = []
        for present in self._present.order_station:
            stations = range(self._indexed.station_count) if free_stations else [present]
            is_at.append({station: flag(self._model, station == present) for station in stations})
        for options in is_at:
            self._model.add_exactly_one(options.values())
        return is_at

    def _new_entries(self) -> list[IntVar]:
        earliest_s = earliest_entries_s(self._indexed).tolist()
        return [
            hinted(self._model, earliest_s[tote], self._horizon_s, present_s)
            for tote, present_s in enumerate(self._present.entry_s)
        ]

    def _ride_conveyor(self, tote: int) -> LinearExpr:
        """Add the tote's visits, and return when it reaches the outlet."""
        orders = self._indexed.orders_of[tote]
        stations = sorted({station for order in orders for station in self._is_at[order]})
        if len(orders) > 1 or self._totes_may_wait:
            return self._pass_stations_in_turn(tote, stations)
        return self._ride_to_single_pick(tote, stations)

    def _pass_stations_in_turn(self, tote: int, stations: list[int]) -> LinearExpr:
        """(3-19) to (3-23): each wait and each pick delays a tote at all later stations."""
        model = self._model
        indexed = self._indexed
        # When it would have had to enter, to be where it is without having stopped.
        as_if_entered: LinearExpr = self.entries[tote]

        for station in stations:
            arrival = as_if_entered + indexed.from_inlet_s.item(station)
            is_made = self._visit_where_orders_are(tote, station)
            wait = self._wait_within_buffer(tote, station, is_made) if self._totes_may_wait else 0
            # The time of a visit that is not made may lie past the horizon.
            pick_start = model.new_int_var(0, 2 * self._horizon_s, "")
            model.add(pick_start == arrival + wait)

            self._visits[station][tote] = _Visit(
                is_made=is_made, arrival=arrival, pick_start=pick_start
            )
            # With +=, OR-Tools would add in place, and so change the earlier arrivals too.
            as_if_entered = as_if_entered + wait + indexed.pick_s.item(tote) * is_made

        self._pick_at_least_once(tote, stations)
        return as_if_entered + indexed.conveyor_s

    def _ride_to_single_pick(self, tote: int, stations: list[int]) -> LinearExpr:
        """(3-19) to (3-23) for a tote that has one order and never waits: no variable is needed."""
        indexed = self._indexed
        entry = self.entries[tote]
        for station in stations:
            arrival = entry + indexed.from_inlet_s.item(station)
            is_made = self._visit_where_orders_are(tote, station)
            self._visits[station][tote] = _Visit(
                is_made=is_made, arrival=arrival, pick_start=arrival
            )
        return entry + indexed.pick_s.item(tote) + indexed.conveyor_s

    def _visit_where_orders_are(self, tote: int, station: int) -> IntVar:
        """(3-17) and (3-18), but with one visit for all the tote's orders at the station."""
        orders_are_here = [
            self._is_at[order][station]
            for order in self._indexed.orders_of[tote]
            if station in self._is_at[order]
        ]
        if len(orders_are_here) == 1:
            return orders_are_here[0]
        is_made = flag(self._model, (tote, station) in self._present.pick_start_s)
        self._model.add_max_equality(is_made, orders_are_here)
        return is_made

    def _wait_within_buffer(self, tote: int, station: int, is_made: IntVar) -> IntVar:
        """(3-27): the buffer limits the tote's wait, which is 0 unless the visit is made."""
        waiting_places = self._indexed.buffer.item(station) - 1
        wait = hinted(self._model, 0, waiting_places * self._indexed.pick_s.item(tote), 0)
        self._model.add(wait == 0).only_enforce_if(~is_made)
        return wait

    def _pick_at_least_once(self, tote: int, stations: list[int]) -> None:
        """Ours. (3-4) and (3-18) imply it, but this holds before any station is chosen."""
        are_made = [self._visits[station][tote].is_made for station in stations]
        self._model.add(LinearExpr.sum(are_made) >= 1)

    def _pick_one_at_a_time(self, station: int) -> None:
        """(3-26): a station's picks don't overlap."""
        picks = [
            self._model.new_optional_fixed_size_interval_var(
                visit.pick_start, self._indexed.pick_s.item(tote), visit.is_made, ""
            )
            for tote, visit in self._visits[station].items()
        ]
        self._model.add_no_overlap(picks)

    def _limit_open_orders(self, station: int) -> None:
        """(3-5) to (3-9): a station has only so many orders open at once."""
        model = self._model
        limit = self._indexed.open_orders.item(station)
        orders = [order for order, options in enumerate(self._is_at) if station in options]
        if len(orders) <= limit:
            return

        open_times = []
        for order in orders:
            opening = model.new_int_var(0, self._horizon_s, "")
            duration = model.new_int_var(0, self._horizon_s, "")
            closing = model.new_int_var(0, self._horizon_s, "")
            is_here = self._is_at[order][station]
            open_times.append(
                model.new_optional_interval_var(opening, duration, closing, is_here, "")
            )
            self._stay_open_for_picks(order, station, opening, closing)
        model.add_cumulative(open_times, [1] * len(open_times), limit)

    def _stay_open_for_picks(
        self, order: int, station: int, opening: IntVar, closing: IntVar
    ) -> None:
        """(3-66) and (3-67): an order is open during the picks of all its totes."""
        is_here = self._is_at[order][station]
        for tote in self._indexed.totes_of[order]:
            pick_start = self._visits[station][tote].pick_start
            pick_end = pick_start + self._indexed.pick_s.item(tote)
            self._model.add(opening <= pick_start).only_enforce_if(is_here)
            self._model.add(closing >= pick_end).only_enforce_if(is_here)

    def _pick_in_sequence_of_arrival(self, station: int) -> None:
        """(3-24) to (3-26): no tote overtakes another that waits at the station."""
        for visit, other in combinations(self._visits[station].values(), 2):
            is_first = self._model.new_bool_var("")
            self._precede(visit, other, only_if=[visit.is_made, other.is_made, is_first])
            self._precede(other, visit, only_if=[visit.is_made, other.is_made, ~is_first])

    def _precede(self, earlier: _Visit, later: _Visit, only_if: list[LiteralT]) -> None:
        self._model.add(earlier.arrival <= later.arrival).only_enforce_if(only_if)
        self._model.add(earlier.pick_start < later.pick_start).only_enforce_if(only_if)
