"""Scheduling pods to picking stations, for the most units picked.

The problem and the learned search are those of Barnhart, Jacquillat and Schmid, "Robotic
warehousing operations: a learn-then-optimize approach to large-scale neighborhood search",
arXiv 2408.16890. Sections and equations in this package are that paper's.

`methods` is the place to start reading how an instance becomes a plan. It runs the paper's method
(`lsns`), its rivals (`baselines`) or our default (`annealer`), if need be on parts of the floor
(`regions`) or of the horizon (`rolling`).
"""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

from annotated_types import Ge, Le

from lto.errors import InputError
from lto.keys import Count, PositiveCount, ProblemKeys, Whole, key
from lto.problems.pods.limits import MOST_PERIODS

if TYPE_CHECKING:
    from lto.problems.pods.plan import Plan


@dataclass(frozen=True)
class SolveKeys:
    """The keys that pods add to ``lto solve``."""

    regions: PositiveCount = key(
        1, "Plan so many parts of the floor apart, then search across their borders."
    )
    split: Literal["learned", "random"] = key(
        "learned", "How orders go to regions: learned or random."
    )
    multi_stop: bool = key(True, "Whether a pod may go from one station straight to another.")
    window: PositiveCount | None = key(
        None,
        "Plan so many periods at a time. By default 48 to 240, depending on the floor.",
        in_evaluate=False,
    )
    keep: "Plan | None" = key(
        None,
        "To re-plan: the folder of the earlier plan. In Python, the plan itself will do.",
        holds_plan=True,
        in_evaluate=False,
    )
    keep_until: Count | None = key(
        None,
        "To re-plan: the last period in which the earlier plan stays as it is.",
        in_evaluate=False,
    )

    def __post_init__(self) -> None:
        if (self.keep is None) != (self.keep_until is None):
            raise InputError("re-planning needs both keep=PLAN and keep_until=PERIOD")
        if self.regions > 1 and (self.window or self.keep is not None):
            raise InputError("regions plan the whole horizon at once, without window= or keep=")


@dataclass(frozen=True)
class GenerateKeys:
    """The keys that pods add to ``lto generate``. One that is not set is the size's own."""

    orders: Annotated[Whole, Ge(1), Le(500_000)] | None = key(None, "The number of orders.")
    stations: Annotated[Whole, Ge(1), Le(500)] | None = key(
        None, "The number of stations. The floor widens for them."
    )
    pods: Annotated[Whole, Ge(1), Le(100_000)] | None = key(
        None, "The number of pods. The floor grows or shrinks with it."
    )
    skus: Annotated[Whole, Ge(1), Le(2_000_000)] | None = key(
        None, "The number of SKUs in stock. Pods hold more units if they must."
    )


@dataclass(frozen=True)
class ImportKeys:
    """The keys that pods add to ``lto import``."""

    inventory: Path | None = key(None, "A table of your stock. By default, stock is generated.")
    pods: Path | None = key(None, "A table of your pods and their homes.")
    stations: Path | None = key(None, "A table of your picking stations.")
    periods: Annotated[Whole, Ge(1), Le(MOST_PERIODS)] | None = key(
        None, "The horizon. By default, enough for the orders, up to 8 hours."
    )


KEYS = ProblemKeys(solve=SolveKeys, generate=GenerateKeys, import_=ImportKeys)

# The planner that each method runs, as a path in this package. The first is the default.
METHODS = {
    "anneal": "annealer.run.anneal",
    "hybrid": "annealer.hybrid.hybrid",
    "lto": "lsns.run.search",
    "random": "lsns.run.search",
    "domain": "baselines.domain.domain",
    "enhanced": "lsns.run.search",
    "adaptive": "baselines.adaptive.adaptive",
    "exact": "baselines.exact.exact",
    "greedy": "baselines.greedy.greedy",
    "two-stage": "baselines.two_stage.two_stage",
    "three-stage": "baselines.three_stage.three_stage",
}
