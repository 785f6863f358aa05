"""Figure 5: what is lost by seeing few neighbourhoods, and what by misjudging them.

The paper draws it from a Poisson model. Beside that, this study repairs every candidate.
A *budget* is the number of random candidates that one sees, and an *oracle* knows their gains.
"""

import math
from collections.abc import Iterator
from copy import deepcopy
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np
import pandas as pd
from scipy import special, stats

from experiments.common.config import StudyConfig, study_keys
from experiments.common.figures import GRID_ALPHA, panels
from experiments.common.study import studying
from lto.arrays import Floats
from lto.keys import NonNegative, PositiveCount
from lto.learn.model import Model
from lto.lsns.generation import LearnedSelector
from lto.lsns.loop import Search
from lto.lsns.prediction import anchor_gains, menu_weights
from lto.lsns.selectors import select_at_random
from lto.lsns.space import Neighbourhood, Size
from lto.lsns.tabu import Tabu
from lto.lsns.turns import Selector, Turn
from lto.problems.pods.instance import Instance
from lto.problems.pods.lsns.solution import Block, Solution
from lto.problems.pods.lsns.space import PodSpace, space_of
from lto.problems.pods.problem import PROBLEM
from lto.research.intervals import half_interval
from lto.research.sources import Source
from lto.runtime.effort import REPAIR_WORK, Effort
from lto.runtime.monitor import Limits, Monitor
from lto.tracking.models import load_model

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# The budgets of the Poisson model, and the gain at which its sums stop.
POWERS_OF_TEN = np.arange(51)
LARGEST_GAIN = 400


@study_keys
class Config(StudyConfig):
    """Where gains are measured, and what they are compared with.

    Attributes
    ----------
    plans, stride
        They are measured at so many plans along one learned search, so many repairs apart.
    start
        The first plan of that search, as in ``lto solve``.
    candidates
        How many random neighbourhoods are repaired at each of those plans.
    mean_gain
        That of the Poisson model.
    model
        The learned model. None is the shipped one.
    """

    plans: PositiveCount
    stride: PositiveCount
    start: Literal["empty", "greedy", "beam"]
    candidates: PositiveCount
    mean_gain: NonNegative
    model: Path | None


class Gain(NamedTuple):
    """The expected `gain`, in units, of one way of `choice` among so many `candidates`."""

    choice: str
    candidates: int
    gain: float


def run(config: Config) -> None:
    """Measure the gains on each instance, and draw them beside the Poisson model's."""
    model = load_model(config.model, "pods").model
    with studying(PROBLEM, "errors", config) as study:
        surveys = study.compute(
            partial(_survey, source, instance, model, config)
            for source, instance in study.instances().items()
        )
        runs = pd.DataFrame([row for rows in surveys for row in rows])

        by_instance = runs.groupby(["choice", "candidates", "instance"], sort=False)["gain"].mean()
        gains = by_instance.groupby(["choice", "candidates"], sort=False)
        table = pd.DataFrame({"gain": gains.mean(), "interval": gains.agg(half_interval)}).round(2)
        theory = poisson_model(config.mean_gain)
        study.publish(table, _figure(table, theory), runs=runs, poisson=theory)


def poisson_model(mean: float) -> pd.DataFrame:
    """The expected best of a budget of independent gains: exactly, and by the paper's formula."""
    budgets = 10.0**POWERS_OF_TEN

    # The expectation is the sum, over all gains, of the chance that the best exceeds that gain.
    log_chance_at_most = np.log1p(-stats.poisson.sf(np.arange(LARGEST_GAIN), mean))
    exact = -np.expm1(budgets[:, None] * log_chance_at_most).sum(axis=1)

    # The formula has no value for a budget of one.
    with np.errstate(all="ignore"):
        formula = np.log(budgets) / special.lambertw(np.log(budgets) / math.e / mean).real

    table = pd.DataFrame({"power_of_ten": POWERS_OF_TEN, "exact": exact, "formula": formula})
    return table.round(2)


def expected_choice(judged: Floats, actual: Floats, budget: int) -> float:
    """The `actual` gain of the candidate that is `judged` best, over every draw of a `budget`."""
    count = len(judged)
    # A candidate wins the draws whose other members all rank below it.
    chance_by_rank = special.comb(np.arange(count), budget - 1) / special.comb(count, budget)
    actual_by_rank = actual[np.argsort(judged, kind="stable")]
    return float(chance_by_rank @ actual_by_rank)


def _survey(
    source: Source, instance: Instance, model: Model, config: Config
) -> list[dict[str, object]]:
    """Rows for the gains at the plans along one learned search."""
    space = space_of(instance)
    rng = np.random.default_rng(config.seed)
    monitor = Monitor(Limits(), maximize=True)
    search = Search(space, LearnedSelector(model), rng)
    solution = space.start(config.start, monitor)

    rows = []
    for number in range(config.plans):
        for _ in range(config.stride):
            solution = search.step(solution, monitor).repair.solution

        size = Size(shape=number % space.shapes, scale=1.0)
        turn = Turn(size=size, tabu=Tabu(space.key_count), rng=rng, deadline=math.inf)
        iteration = (number + 1) * config.stride
        for gain in _gains(space, solution, turn, model, config.candidates):
            rows.append({"instance": source.name, "iteration": iteration, **gain._asdict()})
    return rows


def _gains(
    space: PodSpace, solution: Solution, turn: Turn, model: Model, candidates: int
) -> Iterator[Gain]:
    """What each way of choosing would gain at one solution. The budgets are powers of two."""
    looks = space.looks

    def selected(select: Selector[Solution, Block]) -> Neighbourhood[Block]:
        """A look that is only for the survey must not lower the next one's prediction."""
        space.looks = deepcopy(looks)
        neighbourhood = select(space, solution, turn)
        space.looks = looks
        return neighbourhood

    predicted = np.empty(candidates)
    actual = np.empty(candidates)
    for number in range(candidates):
        candidate = selected(select_at_random)
        predicted[number] = _predicted_gain(model, candidate)
        actual[number] = _actual_gain(space, solution, candidate)

    generated = selected(LearnedSelector(model))
    yield Gain(choice="generated", candidates=1, gain=_actual_gain(space, solution, generated))

    budgets = [2**power for power in range(candidates.bit_length())]
    for choice, judged in {"by the model": predicted, "by an oracle": actual}.items():
        for budget in budgets:
            gain = expected_choice(judged, actual, budget)
            yield Gain(choice=choice, candidates=budget, gain=gain)


def _predicted_gain(model: Model, neighbourhood: Neighbourhood[Block]) -> float:
    of_anchor = anchor_gains(model, neighbourhood.anchors)[neighbourhood.position]
    of_elements = menu_weights(model, neighbourhood.menu).total(neighbourhood.chosen)
    return float(of_anchor + of_elements)


def _actual_gain(space: PodSpace, solution: Solution, neighbourhood: Neighbourhood[Block]) -> float:
    """The units that repairing a neighbourhood adds."""
    repair = space.repair(solution, neighbourhood.anchor, neighbourhood.keys, Effort(REPAIR_WORK))
    return space.objective(repair.solution) - space.objective(solution)


def _figure(table: pd.DataFrame, theory: pd.DataFrame) -> "Figure":
    figure = panels(2)
    modelled, measured = figure.axes

    modelled.plot(theory["power_of_ten"], theory["exact"], label="exact")
    modelled.plot(theory["power_of_ten"], theory["formula"], "--", label="the paper's formula")
    modelled.set(title="Poisson gains, an oracle", xlabel="candidates, as a power of ten")

    gains = table["gain"]
    for choice in ("by an oracle", "by the model"):
        measured.plot(gains.loc[choice], "o-", label=f"best {choice}")
    measured.axhline(gains.loc["generated"].item(), color="C2", label="generated (lto)")
    measured.set(title="Measured", xlabel="random candidates", xscale="log")

    for panel in figure.axes:
        _, top = panel.get_ylim()
        panel.set(ylabel="units gained", ylim=(0, 1.1 * top))
        panel.grid(alpha=GRID_ALPHA)
        panel.legend()
    return figure
