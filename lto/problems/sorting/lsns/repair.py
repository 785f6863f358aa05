"""CP-SAT shares some orders' pieces out afresh, and seats those orders around the others."""

import numpy as np
from ortools.sat.python.cp_model import CpModel, LinearExpr

from lto.arrays import Ints
from lto.lsns.space import Repair
from lto.problems.sorting.indexed import IndexedInstance
from lto.problems.sorting.lsns.solution import Standing
from lto.problems.sorting.models import Seating, Sharing
from lto.runtime.cp_sat import hinted_objective, solve
from lto.runtime.effort import Effort

# A slot of travel, against a piece of spread. Short spreads leave room for later repairs.
TRAVEL_PRICE = 40
POINTS_PER_ORDER = 8


def repair(
    indexed: IndexedInstance, tightest: Ints, current: Standing, orders: list[int], effort: Effort
) -> Repair[Standing]:
    """Its gain is the travel saved, in slots, with a little for the spread."""
    model, sizes = CpModel(), indexed.floor.sizes
    sharing = Sharing(model, indexed, current.allocation, orders)
    options = {order: _points_with_room(tightest, current, orders, order) for order in orders}
    seating = Seating(model, current.allocation, sharing, options)
    for order in orders:
        model.add(sharing.spread[order] >= tightest.item(order))
    travel = LinearExpr.sum([sizes.item(order) * seating.trip(indexed, order) for order in orders])
    model.minimize(TRAVEL_PRICE * travel + LinearExpr.sum([*sharing.spread.values()]))
    outcome = solve(model, effort, linearization_level=1)
    if not outcome.found or (saved := hinted_objective(model) - outcome.solver.objective_value) < 0:
        return Repair(current, 0, proven=False)
    repaired = Standing(indexed, seating.read(outcome.solver.value), current.best)
    return Repair(repaired, saved / TRAVEL_PRICE, outcome.proven)


def _points_with_room(
    tightest: Ints, current: Standing, orders: list[int], order: int
) -> list[int]:
    """The points of the chosen orders, and the nearest where others leave room for its middle."""
    points, middle = current.allocation.points, (current.first[order] + current.last[order]) // 2
    reach = tightest[order] // 2
    in_the_way = (current.first <= middle + reach) & (middle - reach <= current.last)
    in_the_way[orders] = False
    free = np.setdiff1d(np.arange(min(len(points), points.max() + 2)), points[in_the_way])
    return sorted({*points[orders].tolist(), *free[:POINTS_PER_ORDER].tolist()})
