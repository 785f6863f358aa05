"""Which of two valid plans is better, where throughput alone doesn't say.

Priorities come first, then due periods, then an early finish, and last the number of visits.
"""

from collections.abc import Iterable
from typing import NamedTuple

from lto.problems.pods.instance import Instance
from lto.problems.pods.plan import Plan, last_pick_period, lateness, visit_count

# A unit counts so many times as much as one of the next lower priority...
LEVEL_FACTOR = 10
# ...or less, if the highest priority would otherwise count more than this.
HEAVIEST_WEIGHT = 100
# The punctuality of a unit whose order is not late.
ON_TIME = 100
# An order this late earns half of what one that is barely late does.
HALVING_PERIODS = 10


class Rank(NamedTuple):
    """How good a plan is. Ranks compare field by field, and the greater is the better plan.

    Attributes
    ----------
    weighted_units
        The units that are picked, each weighted by its order's priority.
    punctuality
        What the units with a due period earn.
    earliness
        The period of the last pick, negated.
    fewer_visits
        The number of visits, negated.
    """

    weighted_units: int
    punctuality: int
    earliness: int
    fewer_visits: int


def weights_of(priorities: Iterable[float]) -> dict[float, int]:
    """What a unit counts at each priority. Only their ranking matters, and no two count alike."""
    levels = sorted(set(priorities))
    steps = max(1, len(levels) - 1)
    factor = min(LEVEL_FACTOR, HEAVIEST_WEIGHT ** (1 / steps))
    return {level: max(1 + step, round(factor**step)) for step, level in enumerate(levels)}


def punctuality(periods_late: int) -> int:
    """What a unit with a due period earns. It is never negative, so late beats never."""
    if periods_late <= 0:
        return ON_TIME
    barely_late = ON_TIME // 2
    return barely_late * HALVING_PERIODS // (HALVING_PERIODS + periods_late)


def rank(instance: Instance, plan: Plan) -> Rank:
    """How good a valid plan is."""
    weights = weights_of(instance.terms_of(order).priority for order in instance.orders)
    periods_late = lateness(instance, plan)

    weighted_units = 0
    total_punctuality = 0
    for pick in plan.picks:
        terms = instance.terms_of(pick.order)
        weighted_units += pick.quantity * weights[terms.priority]
        if terms.due_period is not None:
            total_punctuality += pick.quantity * punctuality(periods_late.get(pick.order, 0))

    return Rank(
        weighted_units=weighted_units,
        punctuality=total_punctuality,
        earliness=-last_pick_period(plan),
        fewer_visits=-visit_count(instance, plan),
    )
