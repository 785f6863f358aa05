"""The stations' part of the integrated model."""

from collections import defaultdict
from itertools import combinations

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from lto.problems.totes.bound import earliest_entries
from lto.problems.totes.indexed import IndexedInstance, Schedule
from lto.runtime.cp_sat import Value, flag, hinted


class Conveyor:
    """(3-4) to (3-9) and (3-17) to (3-27), as intervals, which ties can't slip through."""

    def __init__(
        self,
        model: CpModel,
        indexed: IndexedInstance,
        present: Schedule,
        latest: int,
        restation: bool,
        waits: bool,
    ) -> None:
        self._model, self._indexed, self._present, self._latest = model, indexed, present, latest
        every = range(len(indexed.stations))
        self._sits = [
            {at: flag(model, at == now) for at in (every if restation else [now])}
            for now in present.stations
        ]
        for options in self._sits:
            model.add_exactly_one(options.values())
        earliest = earliest_entries(indexed.floor).tolist()
        self.entries = [
            hinted(model, a, latest, b) for a, b in zip(earliest, present.entries, strict=True)
        ]
        # By station, and then by tote.
        self._visits: dict[int, dict[int, IntVar]] = defaultdict(dict)
        self._arrivals: dict[int, dict[int, LinearExpr]] = defaultdict(dict)
        self._picks: dict[int, dict[int, LinearExpr]] = defaultdict(dict)
        self.ready = [self._go_round(tote, waits) for tote in range(len(indexed.totes))]
        for station in self._visits:
            self._pick_one_at_a_time(station)
            self._limit_open_orders(station)
            if waits:
                self._pick_in_turn(station)

    def read(self, value: Value) -> tuple[list[int], list[int], dict[tuple[int, int], int]]:
        stations = [next(at for at, sits in it.items() if value(sits)) for it in self._sits]
        picks = {
            (tote, station): value(self._picks[station][tote])
            for station, visits in self._visits.items()
            for tote, visit in visits.items()
            if value(visit)
        }
        return stations, list(map(value, self.entries)), picks

    def _go_round(self, tote: int, waits: bool) -> LinearExpr:
        model, floor, orders = self._model, self._indexed.floor, self._indexed.orders_of[tote]
        pick_s, as_if_entered = floor.pick_s.item(tote), LinearExpr.sum([self.entries[tote]])
        for at in sorted({at for order in orders for at in self._sits[order]}):
            arrival = self._arrivals[at][tote] = as_if_entered + floor.from_inlet_s.item(at)
            visit = self._visits[at][tote] = self._visit(tote, at)
            self._picks[at][tote] = arrival
            if len(orders) > 1 or waits:
                wait = self._wait(tote, at, visit) if waits else 0
                self._picks[at][tote] = start = self._model.new_int_var(0, 2 * self._latest, "")
                model.add(start == arrival + wait)
                as_if_entered += wait + pick_s * visit
        if len(orders) > 1 or waits:
            model.add(LinearExpr.sum([it[tote] for it in self._visits.values() if tote in it]) >= 1)
            return as_if_entered + floor.conveyor_s
        return as_if_entered + pick_s + floor.conveyor_s

    def _visit(self, tote: int, station: int) -> IntVar:
        orders = self._indexed.orders_of[tote]
        sits = [self._sits[order][station] for order in orders if station in self._sits[order]]
        if len(sits) == 1:
            return sits[0]
        visit = flag(self._model, (tote, station) in self._present.picks)
        self._model.add_max_equality(visit, sits)
        return visit

    def _wait(self, tote: int, station: int, visit: IntVar) -> IntVar:
        places = self._indexed.instance.stations[self._indexed.stations[station]].buffer - 1
        wait = hinted(self._model, 0, places * self._indexed.floor.pick_s.item(tote), 0)
        self._model.add(wait == 0).only_enforce_if(~visit)
        return wait

    def _pick_one_at_a_time(self, station: int) -> None:
        self._model.add_no_overlap(
            self._model.new_optional_fixed_size_interval_var(
                self._picks[station][tote], self._indexed.floor.pick_s.item(tote), visit, ""
            )
            for tote, visit in self._visits[station].items()
        )

    def _pick_in_turn(self, station: int) -> None:
        visits, arrivals, picks = (
            it[station] for it in (self._visits, self._arrivals, self._picks)
        )
        for pair in combinations(visits, 2):
            is_first, both = self._model.new_bool_var(""), [visits[tote] for tote in pair]
            for (one, other), when in ((pair, is_first), (pair[::-1], ~is_first)):
                self._model.add(arrivals[one] <= arrivals[other]).only_enforce_if([*both, when])
                self._model.add(picks[one] < picks[other]).only_enforce_if([*both, when])

    def _limit_open_orders(self, station: int) -> None:
        model, limit = self._model, self._indexed.floor.open_orders.item(station)
        orders = {order: it[station] for order, it in enumerate(self._sits) if station in it}
        if len(orders) <= limit:
            return
        spans = []
        for order, sits in orders.items():
            first, length, end = (model.new_int_var(0, self._latest, "") for _ in range(3))
            spans.append(model.new_optional_interval_var(first, length, end, sits, ""))
            for tote in self._indexed.totes_of[order]:
                start = self._picks[station][tote]
                model.add(first <= start).only_enforce_if(sits)
                model.add(end >= start + self._indexed.floor.pick_s.item(tote)).only_enforce_if(
                    sits
                )
        model.add_cumulative(spans, [1] * len(spans), limit)
