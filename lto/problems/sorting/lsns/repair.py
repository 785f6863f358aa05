"""CP-SAT gives a few orders their pieces and points afresh, around all the others."""

import numpy as np
from ortools.sat.python.cp_model import CpModel, LinearExpr

from lto.arrays import Ints
from lto.lsns.space import Repair
from lto.problems.sorting.assignments.models import PieceChoices, PointChoices
from lto.problems.sorting.indexed import IndexedInstance
from lto.problems.sorting.lsns.solution import Solution
from lto.runtime.cp_sat import hinted_objective, solve
from lto.runtime.effort import Effort

# A slot of travel costs as much as so many pieces of spread. Spreads count at all because short
# ones leave room for later repairs.
TRAVEL_PRICE = 40
# How many points with room an order is offered, besides those of the free orders.
POINTS_PER_ORDER = 8


def repair(
    indexed: IndexedInstance,
    least_spreads: Ints,
    current: Solution,
    free_orders: list[int],
    effort: Effort,
) -> Repair[Solution]:
    """Minimize the travel of some orders, and then their spreads.

    The gain is the travel saved, in slots, with a little for the spread.

    Parameters
    ----------
    least_spreads
        By order: a length that its spread can't fall below.
    free_orders
        Those that may trade pieces with each other, and move to other points.
    """
    allowed_points = {
        order: _allowed_points(current, free_orders, order, least_spreads.item(order))
        for order in free_orders
    }
    model = CpModel()
    pieces = PieceChoices(model, indexed, current.allocation, free_orders)
    points = PointChoices(model, indexed, current.allocation, pieces, allowed_points)
    pieces.no_spread_is_shorter_than(least_spreads)

    sizes = indexed.setup.order_sizes
    travel = LinearExpr.sum([sizes.item(order) * points.trip(order) for order in free_orders])
    model.minimize(TRAVEL_PRICE * travel + pieces.total_spread())

    outcome = solve(model, effort, linearization_level=1)
    unchanged = Repair(solution=current, gain=0, proven=False)
    if not outcome.found:
        return unchanged
    saved = hinted_objective(model) - outcome.solver.objective_value
    if saved < 0:
        return unchanged

    repaired = Solution(indexed, points.read(outcome.solver.value), best_so_far=current.best)
    return Repair(solution=repaired, gain=saved / TRAVEL_PRICE, proven=outcome.proven)


def _allowed_points(
    current: Solution, free_orders: list[int], order: int, least_spread: int
) -> list[int]:
    """The points of all free orders, and the nearest that have room for this one.

    A point has room if no fixed order holds it around the middle of this order's spread.
    """
    order_point = current.allocation.order_point
    first, last = current.spreads
    middle = (first[order] + last[order]) // 2
    reach = least_spread // 2
    in_the_way = (first <= middle + reach) & (middle - reach <= last)
    in_the_way[free_orders] = False

    # One point beyond the farthest in use is empty, so there is no need to look farther.
    point_count = min(len(order_point), order_point.max() + 2)
    with_room = np.setdiff1d(np.arange(point_count), order_point[in_the_way])
    allowed = np.union1d(order_point[free_orders], with_room[:POINTS_PER_ORDER])
    return [int(point) for point in allowed]
