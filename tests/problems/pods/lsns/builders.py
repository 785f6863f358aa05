"""Solutions that are written down by hand, with the ids of their instance."""

from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.indexed.conversion import to_plan, to_schedule
from lto.problems.pods.lsns.solution import Solution
from tests.problems.pods.builders import plan


def solution_of(instance, moves=(), picks=()):
    """Its picks are rows, as `plan` takes them."""
    return changed(Solution(IndexedInstance(instance)), moves, picks)


def changed(base, moves=(), picks=(), at_home=(), unserved=()):
    """The `base` in which the pods and orders that are named have these moves and picks."""
    indexed = base.indexed
    schedule = to_schedule(indexed, plan(moves, picks))
    by_order = {indexed.orders.index(order): [] for order in unserved}
    for pick in schedule.picks:
        by_order.setdefault(indexed.demand.line_order.item(pick.line), []).append(pick)
    by_pod = {indexed.pods.index(pod): [] for pod in at_home}
    for leg in schedule.legs:
        by_pod.setdefault(leg.pod, []).append(leg)
    return base.replace(by_order, by_pod)


def plan_of(solution):
    return to_plan(solution.indexed, solution.schedule())
