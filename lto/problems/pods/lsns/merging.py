"""Putting together what repairs have made of one plan at the same time."""

import numpy as np

from lto.problems.pods.floor.vacancies import Vacancies
from lto.problems.pods.indexed.schedule import AT_HOME
from lto.problems.pods.lsns.solution import Solution


def merge(current: Solution, base: Solution, repaired: Solution) -> Solution:
    """The `current` solution with the change that made `repaired` of `base`, if that is valid.

    Otherwise it is the one of `current` and `repaired` that has more units.
    """
    if repaired is base:
        return current
    picks, routes = repaired.last_change
    has_same_picks = all(current.picks.get(order) == base.picks.get(order) for order in picks)
    has_same_routes = all(current.routes.get(pod) == base.routes.get(pod) for pod in routes)
    if has_same_picks and has_same_routes:
        merged = current.replace(picks, routes)
        if _keeps_limits(merged) and _visits_match_picks(merged):
            return merged
    return repaired if repaired.weighted_units > current.weighted_units else current


def _keeps_limits(solution: Solution) -> bool:
    warehouse = solution.indexed.warehouse
    if warehouse.flexible_storage:
        vacancies = Vacancies(solution.indexed, solution.routes.rows())
        if (vacancies.free < 0).any():
            return False
    return bool(
        solution.accounts.room.min() >= 0
        and (solution.open_orders.max(axis=1) <= warehouse.open_limit).all()
        and (solution.waiting.max(axis=1) <= warehouse.queue_limit).all()
        and solution.away.max() <= warehouse.robots
        and solution.traffic.max() <= warehouse.capacity
        and solution.bin_left.min() >= 0
    )


def _visits_match_picks(solution: Solution) -> bool:
    """Whether each pick has its visit, and each visit a pick."""
    picks = solution.accounts.picks
    legs = solution.accounts.legs
    slots = solution.units.shape
    pods = len(solution.indexed.pods)

    pick_pods = solution.indexed.demand.bin_pod[picks.bin]
    of_picks = np.ravel_multi_index((pick_pods, picks.period, picks.station), (pods, *slots[::-1]))
    exits = np.flatnonzero(legs.origin > AT_HOME)
    stops = (legs.pod[exits], legs.period[exits], legs.origin[exits])
    return np.array_equal(np.unique(of_picks), np.ravel_multi_index(stops, (pods, *slots[::-1])))
