"""Repairing a neighbourhood: the compact model, in which only its orders and racks may change."""

import numpy as np

from lto.arrays import Ints
from lto.lsns.space import Repair
from lto.problems.pickers.baselines.models.changes import AllowedChanges
from lto.problems.pickers.baselines.models.compact import SOLVER_PARAMETERS, CompactModel
from lto.problems.pickers.lsns.solution import Solution
from lto.runtime.cp_sat import solve
from lto.runtime.effort import Effort


def repair_neighbourhood(
    solution: Solution, anchor: int, orders: Ints, racks: Ints, effort: Effort
) -> Repair[Solution]:
    """Plan some `orders` and `racks` around the `anchor` robot anew.

    The robots' mean finish counts as much as the makespan, which may not grow. The gain is the
    percentage by which the sum of the two falls.
    """
    compact = CompactModel(solution, _allowed_changes(solution, anchor, orders, racks))
    # This is `_cost` times the number of robots, which keeps it whole.
    compact.model.minimize(solution.batch.robot_count * compact.makespan + sum(compact.finishes))
    outcome = solve(compact.model, effort, **SOLVER_PARAMETERS)

    repaired = compact.read(outcome.solver.value) if outcome.found else solution
    best = min(repaired, solution, key=_cost)
    gain = 100 * (1 - _cost(best) / _cost(solution))
    return Repair(solution=best, gain=gain, proven=outcome.proven)


def _allowed_changes(solution: Solution, anchor: int, orders: Ints, racks: Ints) -> AllowedChanges:
    batch = solution.batch
    allowed = AllowedChanges.nothing(batch)

    # The orders may go to the anchor or to each other's robots, and be picked at any rack.
    robots = np.append(anchor, solution.order_robot[orders])
    allowed.order_robots[np.ix_(orders, robots)] = True
    allowed.robot_racks[:] = True

    # The racks, and any that come into use, may get a picker who is involved or has no work.
    unused_racks = np.setdiff1d(batch.bin_rack, solution.stop_rack)
    is_involved = (solution.stop_robot == anchor) | np.isin(solution.stop_rack, racks)
    idle_pickers = np.setdiff1d(np.arange(batch.picker_count), solution.stop_picker)
    pickers = np.append(solution.stop_picker[is_involved], idle_pickers)
    allowed.picker_racks[np.ix_(pickers, np.append(racks, unused_racks))] = True
    allowed.picker_racks[~batch.may_serve] = False
    return allowed


def _cost(solution: Solution) -> float:
    return float(solution.makespan + solution.finishes.mean())
