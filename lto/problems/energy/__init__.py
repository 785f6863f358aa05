"""Pods visit stations in waves and park anew, for the least energy.

CITATION
"""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from annotated_types import Ge, Le

from lto.keys import Number, PositiveCount, ProblemKeys, Scenarios, Whole, key
from lto.problems.energy.limits import MOST_LINES, MOST_ORDERS_IN_A_WAVE


@dataclass(frozen=True)
class SolveKeys:
    """The keys that energy adds to ``lto solve``."""

    scenarios: Scenarios | None = key(
        None, "How many guesses to make of the next wave. By default, the method's usual number."
    )


@dataclass(frozen=True)
class GenerateKeys:
    """The keys that energy adds to ``lto generate``. One that is not set is the size's own."""

    skus: Annotated[Whole, Ge(MOST_LINES), Le(100_000)] | None = key(
        None, "The number of SKUs. By default, the size's own."
    )
    skus_per_pod: Annotated[Whole, Ge(1), Le(1_000)] | None = key(
        None, "The SKUs on each pod. By default, the size's own."
    )
    skew: Annotated[Number, Ge(0.001), Le(1_000)] | None = key(
        None, "The paper's s: 0.067, 0.333 or 1. The lower, the more demand a few SKUs have."
    )


@dataclass(frozen=True)
class ImportKeys:
    """The keys that energy adds to ``lto import``."""

    inventory: Path | None = key(None, "A table of your stock. By default, stock is generated.")
    wave: Annotated[PositiveCount, Le(MOST_ORDERS_IN_A_WAVE)] = key(50, "The orders in a wave.")


KEYS = ProblemKeys(solve=SolveKeys, generate=GenerateKeys, import_=ImportKeys)

# The planner that each method runs, as a path in this package. The first is the default.
METHODS = {
    "anneal": "outlook.plan_wave",
    "lto": "lsns.space.plan_wave",
    "random": "lsns.space.plan_wave",
    "enhanced": "lsns.space.plan_wave",
    "oracle": "models.oracle.plan_waves",
    "two-phase": "models.myopic.two_phase",
    "integrated": "models.myopic.integrated",
    "stochastic": "models.stochastic.plan_wave",
    "fewest-visits": "models.myopic.fewest_visits",
    "matheuristic": "baselines.matheuristic.plan_wave",
    "wait-and-see": "baselines.matheuristic.plan_wave",
}
