"""Choosing anew among the pods of a neighbourhood, with CP-SAT."""

import numpy as np
from ortools.sat.python.cp_model import CpModel

from lto.arrays import NONE, Ints
from lto.lsns.space import Repair
from lto.problems.energy.indexed import Picking
from lto.problems.energy.lsns.solution import Solution
from lto.problems.energy.waves.picking_model import PickingModel
from lto.runtime.cp_sat import solve
from lto.runtime.effort import Effort


def repair_pods(solution: Solution, pods: Ints, effort: Effort) -> Repair[Solution]:
    """Find the best visits for some pods, while all other pods keep theirs.

    The model leaves parking out, and charges each visit its price. That is only an estimate, so the
    result is kept if its best parking confirms it. The gain is counted in mean visits.
    """
    picking_model = PickingModel(
        CpModel(),
        solution.wave,
        pods,
        hint=solution.picking,
        fixed=_fixed_part(solution, pods),
    )
    picking_model.add_all_rules()
    picking_model.model.minimize(picking_model.cost(solution.visit_price_j))
    outcome = solve(picking_model.model, effort)

    best = solution
    if outcome.found:
        found = Solution(solution.wave, picking_model.read(outcome.solver.value))
        if found.energy_j <= solution.energy_j:
            best = found

    saving_j = solution.energy_j - best.energy_j
    gain = saving_j * len(solution.picking.visiting_pods) / max(1, solution.energy_j)
    return Repair(solution=best, gain=gain, proven=outcome.proven)


def _fixed_part(solution: Solution, pods: Ints) -> Picking:
    """The visits of all other pods, and the orders that those supply at their station alone.

    The remaining orders either depend on the given pods, or could change stations to make room.
    """
    wave = solution.wave
    fixed = solution.picking.copy()
    fixed.pod_station[pods] = NONE

    is_missing = wave.supply(fixed.pod_station) == 0
    is_supplied = wave.lines @ is_missing.T == 0  # By order and station.
    is_supplied_in_place = is_supplied[np.arange(len(wave.orders)), fixed.order_station]
    has_a_choice = is_supplied.sum(axis=1) > 1
    fixed.order_station[~is_supplied_in_place | has_a_choice] = NONE
    return fixed
