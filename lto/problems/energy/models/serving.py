"""Orders and pods to stations in one wave: (5) to (11)."""

from collections import defaultdict

import numpy as np
from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr, LinearExprT

from lto.arrays import NONE, Ints
from lto.problems.energy.indexed import Picking, Wave, members
from lto.runtime.cp_sat import Value, flag, hinted


class Serving:
    """Only `pods` may be called. What `kept` has at a station stays there."""

    def __init__(
        self,
        model: CpModel,
        wave: Wave,
        pods: Ints,
        hint: Picking | None = None,
        kept: Picking | None = None,
    ) -> None:
        nothing = Picking(np.full(len(wave.orders), NONE), np.full(len(wave.homes), NONE))
        self.model = model
        self._wave = wave
        self._hint = hint or nothing
        self._kept = kept or nothing
        self._seats = self._choices(np.flatnonzero(self._kept.order_station == NONE), 0)
        self.visits = self._choices(pods, 1)

    def with_all_rules(self) -> "Serving":
        self.share_out()
        self.supply()
        return self

    def share_out(self) -> None:
        """(11) bounds the difference between the stations' totals."""
        wave, model, kept = self._wave, self.model, self._kept.order_station
        if wave.quota == len(wave.orders):
            for seats in self._seats.values():
                model.add_bool_or(seats)
        else:
            model.add(sum(map(sum, self._seats.values())) == wave.quota - (kept != NONE).sum())
        all_lines, stations = int(wave.sizes.sum()), range(wave.floor.stations)
        fewest = min(int(wave.sizes[self._hint.order_station == it].sum()) for it in stations)
        least = hinted(model, 0, all_lines // len(stations), fewest)
        balance = all_lines if wave.floor.balance is None else min(all_lines, wave.floor.balance)
        for station in stations:
            seats = [own[station] for own in self._seats.values()]
            model.add(
                LinearExpr.sum(seats) <= wave.floor.capacity[station] - (kept == station).sum()
            )
            lines = LinearExpr.weighted_sum(seats, wave.sizes[list(self._seats)].tolist())
            lines += int(wave.sizes[kept == station].sum())
            model.add_linear_constraint(lines - least, 0, balance)

    def supply(self) -> None:
        wave, holders = self._wave, defaultdict(list)
        for pod, visits in self.visits.items():
            for sku in members(wave.stock, pod):
                holders[sku].append(visits)
        for station in range(wave.floor.stations):
            is_there = (self._kept.pod_station == station) @ wave.stock
            for order, seats in self._seats.items():
                for sku in members(wave.lines, order):
                    if not is_there[sku]:
                        bringing = [visits[station] for visits in holders[sku]]
                        self.model.add_bool_or([~seats[station], *bringing])

    def cost(self, by_station_and_pod: Ints) -> LinearExprT:
        choices = [visit for visits in self.visits.values() for visit in visits]
        costs = by_station_and_pod[:, list(self.visits)].T.ravel().tolist()
        return LinearExpr.weighted_sum(choices, costs)

    def forbid(self, picking: Picking) -> None:
        """A no-good cut on its visits."""
        self.model.add_bool_or(~self.visits[p][picking.pod_station[p]] for p in picking.visitors)

    def read(self, value: Value) -> Picking:
        picking = Picking(*map(np.copy, self._kept))
        for stations, choices in zip(picking, (self._seats, self.visits), strict=True):
            for thing, own in choices.items():
                stations[thing] = next((k for k, it in enumerate(own) if value(it)), NONE)
        return picking

    def _choices(self, things: Ints, kind: int) -> dict[int, list[IntVar]]:
        stations, hints = range(self._wave.floor.stations), self._hint[kind].tolist()
        choices = {
            k: [flag(self.model, hints[k] == it) for it in stations] for k in things.tolist()
        }
        for own in choices.values():
            self.model.add_at_most_one(own)
        return choices
