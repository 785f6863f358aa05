"""Robots carry orders and meet pickers at the racks, so that the last robot is back early.

A plan gives each order a robot, says which racks its units come from, and routes the robots and the
pickers. Its objective is the *makespan*: the time at which the last robot reaches packing.

"The paper", in this package, is: Lu Zhen, Zheyi Tan, René de Koster, Xueting He, Shuaian Wang and
Huiwen Wang, "Optimizing Warehouse Operations with Autonomous Mobile Robots".
"""

from dataclasses import dataclass
from typing import Annotated

from annotated_types import Ge, Le

from lto.keys import NoKeys, ProblemKeys, Whole, key
from lto.problems.pickers.limits import MOST_ORDERS, MOST_PICKERS, MOST_RACKS, MOST_ROBOTS


@dataclass(frozen=True)
class GenerateKeys:
    """The keys that pickers add to ``lto generate``. One that is not set is the size's own."""

    orders: Annotated[Whole, Ge(1), Le(MOST_ORDERS)] | None = key(
        None, "The number of orders. If the robots can't carry all at once, they go in batches."
    )
    robots: Annotated[Whole, Ge(1), Le(MOST_ROBOTS)] | None = key(None, "The number of robots.")
    pickers: Annotated[Whole, Ge(1), Le(MOST_PICKERS)] | None = key(None, "The number of pickers.")
    racks: Annotated[Whole, Ge(1), Le(MOST_RACKS)] | None = key(
        None, "The number of racks. The floor grows or shrinks with it."
    )
    skus: Annotated[Whole, Ge(1), Le(100_000)] | None = key(None, "The number of SKUs in stock.")


KEYS = ProblemKeys(solve=NoKeys, generate=GenerateKeys)

# The planner that each method runs, as a path in this package. The first is the default.
METHODS = {
    "anneal": "annealer.run.anneal",
    "lto": "lsns.space.improve",
    "random": "lsns.space.improve",
    "enhanced": "lsns.space.improve",
    "adaptive": "lsns.space.improve",
    "exact": "baselines.exact.plan_batch",
    "crg": "baselines.crg.run.plan_batch",
    "crg-timed": "baselines.crg.run.plan_batch",
    "cg": "baselines.crg.run.plan_batch",
    "nearest": "baselines.nearest.plan_batch",
}
