"""Which of two valid plans is better."""

from collections.abc import Iterable
from typing import NamedTuple

from lto.problems.pods.instance import Instance
from lto.problems.pods.plan import Plan, lateness, visit_count

LEVEL_FACTOR, HEAVIEST = 10, 100
ON_TIME = 100
# An order this late earns half of what one that is barely late does.
HALVING_PERIODS = 10


class Rank(NamedTuple):
    """The greater is the better plan."""

    merit: int  # Units, weighted by priority.
    punctuality: int
    earliness: int
    thrift: int


def weights_of(priorities: Iterable[float]) -> dict[float, int]:
    """What a unit counts at each priority. Only their order matters."""
    levels = sorted(set(priorities))
    factor = min(LEVEL_FACTOR, HEAVIEST ** (1 / max(1, len(levels) - 1)))
    return {level: max(1 + k, round(factor**k)) for k, level in enumerate(levels)}


def punctuality(periods_late: int) -> int:
    """What a unit with a due period earns. Never below nothing, so late beats never."""
    if periods_late <= 0:
        return ON_TIME
    return ON_TIME // 2 * HALVING_PERIODS // (HALVING_PERIODS + periods_late)


def rank(instance: Instance, plan: Plan) -> Rank:
    weights = weights_of(instance.terms_of(order).priority for order in instance.orders)
    late, merit, earned = lateness(instance, plan), 0, 0
    for pick in plan.picks:
        terms = instance.terms_of(pick.order)
        merit += pick.quantity * weights[terms.priority]
        if terms.due_period is not None:
            earned += pick.quantity * punctuality(late.get(pick.order, 0))
    finish = max((pick.period for pick in plan.picks), default=0)
    return Rank(merit, earned, -finish, -visit_count(instance, plan))
