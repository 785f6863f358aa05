"""A solution from the routes, section 5.8: the compact model, on the racks of those routes only."""

from collections import defaultdict

import numpy as np

from lto.problems.pickers.baselines.crg.master import Master
from lto.problems.pickers.baselines.crg.routes import Route
from lto.problems.pickers.baselines.models.changes import AllowedChanges
from lto.problems.pickers.baselines.models.minimizing import minimize_makespan
from lto.problems.pickers.limits import MOST_RACK_PAIRS
from lto.problems.pickers.lsns.solution import Solution
from lto.runtime.job import Job

# At each stage, every robot and picker keeps to the racks of so many of its best routes.
_ALL_ROUTES = 1_000_000
ROUTES_BY_STAGE = (1, 2, 4, 8, _ALL_ROUTES)

# The stages that are left share this much of the limits that are left equally.
_SHARE_OF_LIMITS = 0.95


def recover(start: Solution, master: Master, job: Job) -> Solution:
    """Improve `start` in stages that allow more and more of the master's routes."""
    rankings = _rankings(master)
    best = start
    for stage, route_count in enumerate(ROUTES_BY_STAGE):
        routes = [route for ranking in rankings for route in ranking[:route_count]]
        allowed = _allowed_changes(best, routes)
        if _rack_pairs(allowed) > MOST_RACK_PAIRS:
            break
        stages_left = len(ROUTES_BY_STAGE) - stage
        best = minimize_makespan(best, allowed, job, _SHARE_OF_LIMITS / stages_left).solution
    return best


def _rankings(master: Master) -> list[list[Route]]:
    """The routes of each robot and picker, by highest weight and then by lowest reduced cost."""
    costs = master.reduced_costs()
    rankings = defaultdict(list)
    for route in sorted(costs, key=lambda route: (-master.weights.get(route, 0), costs[route])):
        if route.racks:
            rankings[route.is_robot, route.owner].append(route)
    return list(rankings.values())


def _allowed_changes(solution: Solution, routes: list[Route]) -> AllowedChanges:
    """Everyone may go to the racks of its routes and of the solution, in any sequence."""
    batch = solution.batch
    allowed = AllowedChanges.nothing(batch)
    for route in routes:
        owner_racks = allowed.robot_racks if route.is_robot else allowed.picker_racks
        owner_racks[route.owner, list(route.racks)] = True
    allowed.robot_racks[solution.stop_robot, solution.stop_rack] = True
    allowed.picker_racks[solution.stop_picker, solution.stop_rack] = True

    # A robot may take any order whose SKUs are all on its racks.
    sku_robots = np.array(
        [allowed.robot_racks[:, batch.bin_rack[bins]].any(axis=1) for bins in batch.sku_bins]
    )
    for order, lines in enumerate(batch.orders):
        allowed.order_robots[order] = sku_robots[list(lines)].all(axis=0)
    return allowed


def _rack_pairs(allowed: AllowedChanges) -> int:
    """How many pairs of racks there are in the routes of all robots and pickers."""
    rack_counts = np.append(allowed.robot_racks.sum(axis=1), allowed.picker_racks.sum(axis=1))
    return int((rack_counts * (rack_counts - 1)).sum() // 2)
