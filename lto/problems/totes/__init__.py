"""Robots carry totes between shelves and a conveyor of stations, for the earliest last return.

"The paper" in this package is: Jie Shao, Yuexin Kang and Peng Yang, *How to Use Math-heuristic
Deploy Tote-Based Storage and Retrieval Systems*, Tsinghua University.
"""

from dataclasses import dataclass
from typing import Annotated

from annotated_types import Ge, Le

from lto.keys import NoKeys, ProblemKeys, Whole, key
from lto.problems.totes.limits import MOST_ROBOTS, MOST_STATIONS, MOST_TOTES


@dataclass(frozen=True)
class GenerateKeys:
    """The keys that totes add to ``lto generate``. One that is not set is the size's own."""

    orders: Annotated[Whole, Ge(1), Le(MOST_TOTES)] | None = key(
        None, "The number of orders. Each needs a tote, so more of them may bring more totes."
    )
    totes: Annotated[Whole, Ge(1), Le(MOST_TOTES)] | None = key(
        None, "The number of totes, all of which are ordered."
    )
    robots: Annotated[Whole, Ge(1), Le(MOST_ROBOTS)] | None = key(None, "The number of robots.")
    stations: Annotated[Whole, Ge(1), Le(MOST_STATIONS)] | None = key(
        None, "The number of stations. The floor and its conveyor grow for them."
    )


KEYS = ProblemKeys(solve=NoKeys, generate=GenerateKeys)

# The planner that each method runs, as a path in this package. The first is the default.
METHODS = {
    "anneal": "annealer.run.anneal",
    "lto": "lsns.space.improve",
    "random": "lsns.space.improve",
    "enhanced": "lsns.space.improve",
    "adaptive": "lsns.space.improve",
    "exact": "baselines.exact.solve_exactly",
    "mpmd": "baselines.mpmd.solve_by_decomposition",
    "rmha": "baselines.rmha.search_in_rotation",
    "greedy": "baselines.greedy.plan_greedily",
    "rules": "baselines.rules.plan_by_rules",
}
