"""Pods visit stations in waves and park anew, for the least energy.

Orders arrive in batches, called *waves*. For each wave, a plan gives each order's station, the pods
that robots bring to the stations, and the slot in which each of those pods then parks.

In this package, "the paper" and the numbers of sections and equations refer to:

    Allyson Silva, Leandro C. Coelho, Maryam Darvish and Walter Rei, "Robotic Mobile Fulfillment
    System with Pod Repositioning for Energy Saving", CIRRELT-2022-12, April 2022.
"""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from annotated_types import Ge, Le

from lto.keys import Number, PositiveCount, ProblemKeys, Scenarios, Whole, key
from lto.problems.energy.limits import MOST_ORDERS_IN_A_WAVE, MOST_STATIONS


@dataclass(frozen=True)
class SolveKeys:
    """The keys that energy adds to ``lto solve``."""

    scenarios: Scenarios | None = key(
        None, "How many guesses to make of the next wave. By default, the method's usual number."
    )


@dataclass(frozen=True)
class GenerateKeys:
    """The keys that energy adds to ``lto generate``. One that is not set is the size's own."""

    orders: Annotated[Whole, Ge(1), Le(100_000)] | None = key(
        None, "The number of orders. More than the size's own come in more waves."
    )
    stations: Annotated[Whole, Ge(1), Le(MOST_STATIONS)] | None = key(
        None, "The number of stations, which share the room for a wave."
    )
    pods: Annotated[Whole, Ge(1), Le(10_000)] | None = key(
        None, "The number of pods. The floor grows or shrinks with it."
    )
    skus: Annotated[Whole, Ge(1), Le(100_000)] | None = key(None, "The number of SKUs in stock.")
    skus_per_pod: Annotated[Whole, Ge(1), Le(1_000)] | None = key(
        None, "The SKUs on each pod. By default, the size's own if that is enough."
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
    "anneal": "annealer.look_ahead.plan_waves",
    "lto": "lsns.space.plan_waves",
    "random": "lsns.space.plan_waves",
    "enhanced": "lsns.space.plan_waves",
    "adaptive": "lsns.space.plan_waves",
    "oracle": "baselines.oracle.plan_waves",
    "two-phase": "baselines.two_phase.plan_waves",
    "integrated": "baselines.integrated.plan_waves",
    "stochastic": "baselines.stochastic.plan_waves",
    "fewest-visits": "baselines.fewest_visits.plan_waves",
    "matheuristic": "baselines.matheuristic.run.plan_waves",
    "wait-and-see": "baselines.wait_and_see.plan_waves",
}
