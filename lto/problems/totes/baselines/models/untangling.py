"""Stations and a sequence of totes, for orders that share so many totes that no rule finds them.

This model is ours. It has no times: each tote has a *turn*, and an order is open from the turn of
its first tote to that of its last. Totes may have the same turn, which only overstates how many
orders are open.
"""

from ortools.sat.python.cp_model import CpModel, CpSolver, IntervalVar, IntVar

from lto.errors import InputError
from lto.problems.totes.indexed import IndexedInstance
from lto.runtime.cp_sat import solve
from lto.runtime.effort import Effort

WORK = 2.0  # CP-SAT's deterministic seconds.


def untangle(indexed: IndexedInstance) -> tuple[list[int], list[int]]:
    """Each order's station, and a sequence of all totes that keeps the limits on open orders.

    Raises `InputError` if CP-SAT finds none.
    """
    turns = _TurnModel(indexed)
    outcome = solve(turns.model, Effort(WORK), linearization_level=0)
    if not outcome.found:
        raise InputError(
            "found no plan within the stations' open_orders: each tote goes round once, so the "
            "orders that share totes must be open together"
        )
    return turns.read_stations(outcome.solver), turns.read_sequence(outcome.solver)


class _TurnModel:
    def __init__(self, indexed: IndexedInstance) -> None:
        self.model = CpModel()
        self._indexed = indexed

        last_turn = indexed.tote_count - 1
        self._turns = [self.model.new_int_var(0, last_turn, "") for _ in indexed.tote_ids]
        # By order, and then by station.
        self._is_at = [self._new_station_options() for _ in indexed.order_ids]

        open_turns = [self._open_at_one_station(order) for order in range(indexed.order_count)]
        for station in range(indexed.station_count):
            self._limit_open_orders(station, [by_station[station] for by_station in open_turns])

    def read_stations(self, solver: CpSolver) -> list[int]:
        """By order: its station in the solver's solution."""
        return [list(map(solver.value, options)).index(1) for options in self._is_at]

    def read_sequence(self, solver: CpSolver) -> list[int]:
        """The totes, in the sequence of their turns in the solver's solution."""
        totes = range(self._indexed.tote_count)
        return sorted(totes, key=lambda tote: solver.value(self._turns[tote]))

    def _new_station_options(self) -> list[IntVar]:
        return [self.model.new_bool_var("") for _ in self._indexed.station_ids]

    def _open_at_one_station(self, order: int) -> list[IntervalVar]:
        """Rule 1: an order has one station. Returns its open turns at each station."""
        model = self.model
        opening = model.new_int_var(0, self._indexed.tote_count, "")
        duration = model.new_int_var(0, self._indexed.tote_count, "")
        closing = model.new_int_var(0, self._indexed.tote_count, "")

        turns = [self._turns[tote] for tote in self._indexed.totes_of[order]]
        model.add_min_equality(opening, turns)
        model.add_max_equality(closing, [turn + 1 for turn in turns])
        model.add_exactly_one(self._is_at[order])
        return [
            model.new_optional_interval_var(opening, duration, closing, is_there, "")
            for is_there in self._is_at[order]
        ]

    def _limit_open_orders(self, station: int, open_turns: list[IntervalVar]) -> None:
        """Rule 7: a station has only so many orders open at once."""
        limit = self._indexed.open_orders.item(station)
        self.model.add_cumulative(open_turns, [1] * len(open_turns), limit)
