"""Stations and a sequence of totes for orders that share so many that no rule finds them."""

from ortools.sat.python.cp_model import CpModel

from lto.errors import InputError
from lto.problems.totes.indexed import IndexedInstance
from lto.runtime.cp_sat import solve
from lto.runtime.effort import Effort

WORK = 2.0  # CP-SAT's deterministic seconds.


def untangle(indexed: IndexedInstance) -> tuple[list[int], list[int]]:
    """Totes may have the same turn, which only overstates how many orders are open."""
    model, count, limits = CpModel(), len(indexed.totes), indexed.floor.open_orders.tolist()
    turns = [model.new_int_var(0, count - 1, "") for _ in range(count)]
    sits = [[model.new_bool_var("") for _ in limits] for _ in indexed.orders]
    spans = []
    for totes, options in zip(indexed.totes_of, sits, strict=True):
        first, length, end = (model.new_int_var(0, count, "") for _ in range(3))
        model.add_min_equality(first, [turns[tote] for tote in totes])
        model.add_max_equality(end, [turns[tote] + 1 for tote in totes])
        model.add_exactly_one(options)
        spans.append(
            [model.new_optional_interval_var(first, length, end, it, "") for it in options]
        )
    for at_station, limit in zip(zip(*spans, strict=True), limits, strict=True):
        model.add_cumulative(at_station, [1] * len(at_station), limit)
    solver, found, _ = solve(model, Effort(WORK), linearization_level=0)
    if not found:
        raise InputError(
            "found no plan within the stations' open_orders: each tote goes round once, so the "
            "orders that share totes must be open together"
        )
    stations = [[*map(solver.value, options)].index(1) for options in sits]
    return stations, sorted(range(count), key=lambda tote: solver.value(turns[tote]))
