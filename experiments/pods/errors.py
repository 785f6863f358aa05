"""Figure 5: what is lost by seeing few neighbourhoods, and what by misjudging them.

The paper draws it from a Poisson model. Beside that, this study repairs every candidate.
"""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from pydantic import with_config
from scipy import special, stats

from experiments.figures import panels
from experiments.study import StudyConfig, studying
from experiments.tables import half_interval
from lto.arrays import Floats
from lto.files.documents import STRICT
from lto.keys import NonNegative, PositiveCount
from lto.launching.sources import Source
from lto.learn.model import Model
from lto.lsns.generation import LearnedSelector
from lto.lsns.loop import Search, Selector, Turn
from lto.lsns.prediction import anchor_gains, menu_weights
from lto.lsns.selectors import select_at_random
from lto.lsns.space import AnySpace, Size
from lto.lsns.tabu import Tabu
from lto.problems.pods.problem import PROBLEM
from lto.runtime.effort import REPAIR_WORK, Effort
from lto.runtime.monitor import Limits, Monitor
from lto.tracking.models import load_model

if TYPE_CHECKING:
    from matplotlib.figure import Figure

POWERS_OF_TEN = np.arange(51)
LARGEST_GAIN = 400


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class Config(StudyConfig):
    plans: PositiveCount
    stride: PositiveCount
    candidates: PositiveCount
    mean_gain: NonNegative
    model: Path | None


def run(config: Config) -> None:
    model = load_model(config.model, "pods").model
    with studying(__name__, config) as study:
        calls = [(*pair, model, config) for pair in study.instances()]
        runs = pd.DataFrame([row for rows in study.compute(_survey, calls) for row in rows])
        by_instance = runs.groupby(["choice", "candidates", "instance"], sort=False)["gain"].mean()
        gains = by_instance.groupby(["choice", "candidates"], sort=False)
        table = pd.DataFrame({"gain": gains.mean(), "interval": gains.agg(half_interval)}).round(2)
        theory = poisson_model(config.mean_gain)
        study.publish(table, _figure(table, theory), runs=runs, poisson=theory)


def poisson_model(mean: float) -> pd.DataFrame:
    """The expected best of so many independent gains: exactly, and by the paper's formula."""
    budgets = 10.0**POWERS_OF_TEN
    below = np.log1p(-stats.poisson.sf(np.arange(LARGEST_GAIN), mean))
    exact = -np.expm1(budgets[:, None] * below).sum(axis=1)
    with np.errstate(all="ignore"):
        formula = np.log(budgets) / special.lambertw(np.log(budgets) / math.e / mean).real
    return pd.DataFrame({"power_of_ten": POWERS_OF_TEN, "exact": exact, "formula": formula}).round(
        2
    )


def _survey(source: Source, instance: Any, model: Model, config: Config) -> list[dict[str, Any]]:
    """At plans along one learned search, the units that each way of choosing would gain."""
    space, rng = PROBLEM.space(instance), np.random.default_rng(config.seed)
    monitor, rows = Monitor(Limits(), maximize=True), []
    search, plan = Search(space, LearnedSelector(model), rng), space.start("empty", monitor)
    for number in range(config.plans):
        for _ in range(config.stride):
            plan = search.step(plan, monitor)[1].solution
        turn = Turn(Size(number % space.shapes, 1.0), Tabu(space.key_count), rng, math.inf)
        draws = [_try(select_at_random, space, plan, turn, model) for _ in range(config.candidates)]
        predicted, actual = np.transpose(draws)
        gains = {("generated", 1): _try(LearnedSelector(model), space, plan, turn, model)[1]}
        for choice, judged in (("by the model", predicted), ("by an oracle", actual)):
            for budget in (2**power for power in range(config.candidates.bit_length())):
                gains[choice, budget] = expected_choice(judged, actual, budget)
        about = {"instance": source.name, "iteration": (number + 1) * config.stride}
        rows += [about | {"choice": c, "candidates": b, "gain": n} for (c, b), n in gains.items()]
    return rows


def _try(
    select: Selector[Any, Any], space: AnySpace, plan: Any, turn: Turn, model: Model
) -> tuple[float, float]:
    """A neighbourhood's predicted gain, and the units that its repair adds."""
    chosen = select(space, plan, turn)
    predicted = anchor_gains(model, chosen.anchors)[chosen.position]
    predicted += menu_weights(model, chosen.menu).total(chosen.chosen)
    repaired = space.repair(plan, chosen.anchor, chosen.keys, Effort(REPAIR_WORK)).solution
    return predicted, space.objective(repaired) - space.objective(plan)


def expected_choice(judged: Floats, actual: Floats, budget: int) -> float:
    """The actual gain of the candidate that is judged best, over every draw of so many."""
    chances = special.comb(np.arange(len(judged)), budget - 1) / special.comb(len(judged), budget)
    return float(chances @ actual[np.argsort(judged, kind="stable")])


def _figure(table: pd.DataFrame, theory: pd.DataFrame) -> "Figure":
    figure, ((modelled, measured),) = panels(1, 2)
    modelled.plot(theory["power_of_ten"], theory["exact"], label="exact")
    modelled.plot(theory["power_of_ten"], theory["formula"], "--", label="the paper's formula")
    modelled.set(title="Poisson gains, an oracle", xlabel="candidates, as a power of ten")
    for choice in ("by an oracle", "by the model"):
        measured.plot(table.loc[choice, "gain"], "o-", label=f"best {choice}")
    measured.axhline(table.loc["generated", "gain"].item(), color="C2", label="generated (lto)")
    measured.set(title="Measured", xlabel="random candidates", xscale="log")
    for panel in (modelled, measured):
        panel.set(ylabel="units gained", ylim=(0, 1.1 * panel.get_ylim()[1]))
        panel.grid(alpha=0.3)
        panel.legend()
    return figure
