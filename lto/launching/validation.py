"""The end of a training: how its model searches, on instances that it was not trained on.

R² says little about that. So the model and its *rivals* each search the same instances, for the
same number of iterations, and their objectives are compared instance by instance.
"""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Annotated, Any, NamedTuple

import numpy as np
from joblib import Parallel, delayed
from pydantic import Field, with_config

from lto.files.documents import STRICT
from lto.keys import Count, PositiveCount
from lto.launching.collection import Sampling
from lto.launching.parallel import worker_pool
from lto.launching.terminal import WorkCounter, show_table, show_text
from lto.learn.model import Model, read_model
from lto.notes import note
from lto.problems import load_problem
from lto.research import sources
from lto.research.intervals import Difference, paired_difference
from lto.research.sources import Purpose, Source
from lto.runtime.plugins import Plugins
from lto.solving import Settings, Solver
from lto.words import counted

TRAINED = "trained"
RANDOM = "random"
SHIPPED = "shipped"
_TITLES = {TRAINED: "trained model", RANDOM: "random", SHIPPED: "shipped model"}

# Whoever tunes by the validation must not do so on the instances of ``lto evaluate``.
_SEED_OFFSET = 50_000_000
_REPAIRS_PER_SAMPLE = 0.1
# An interval needs two.
FEWEST_INSTANCES = 2
_MOST_INSTANCES = 8
_SAMPLES_PER_INSTANCE = 250
_FEWEST_ITERATIONS = 2
ITERATIONS_TO_TELL_MODELS_APART = 10


@with_config(STRICT)
@dataclass(frozen=True)
class ValidationConfig:
    """The keys ``validation.count`` and ``validation.iterations``. None follows ``samples``."""

    count: Annotated[Count, Field(le=10_000)] | None = None
    iterations: PositiveCount | None = None


class Searcher(NamedTuple):
    """A `method` of searching, and its `model`."""

    method: str
    model: Model


class Searches:
    """Searches of so many `iterations`, with the keys of a training's `sampling`."""

    def __init__(self, sampling: Sampling, iterations: int, plugins: Plugins) -> None:
        self.problem = load_problem(sampling.problem.name)
        self._sampling = sampling
        self._iterations = iterations
        self._plugins = plugins

    def run(
        self, instances: list[Source], searchers: dict[str, Searcher]
    ) -> dict[str, list[float]]:
        """By searcher and instance: the objective that it reaches."""
        sampling = self._sampling
        settings = Settings(
            iterations=self._iterations, seed=sampling.seed, workers=1, search=sampling.search
        )
        tasks = (
            delayed(_objectives)(
                source=source,
                # A worker can generate an instance, but may not see the folder of a user's own.
                instance=source.load() if source.folder else None,
                searchers=searchers,
                settings=settings,
                plugins=self._plugins,
            )
            for source in instances
        )
        objectives: dict[str, list[float]] = {name: [] for name in searchers}
        with worker_pool(sampling.parallel, sampling.workers) as workers:
            counter = WorkCounter("instances", len(instances))
            for reached in Parallel(workers, return_as="generator", batch_size=1)(tasks):
                for name, objective in reached.items():
                    objectives[name].append(objective)
                counter.advance(1)
        return objectives

    def lead(self, objectives: list[float], rival: list[float]) -> Difference:
        """In percent of the `rival`'s objectives, so that instances of any size count alike."""
        ours = np.array(objectives, float)
        theirs = np.array(rival, float)
        better_by = ours - theirs if self.problem.maximize else theirs - ours
        # A rival that has achieved nothing is 100% behind.
        scale = np.abs(np.where(theirs != 0, theirs, ours))
        percents = np.divide(100 * better_by, scale, out=np.zeros(len(ours)), where=scale > 0)
        return paired_difference(percents, np.zeros(len(percents)))


class Validation:
    """The searches that a training's `sampling` and `config` ask for, with its `plugins`.

    Making one checks the sizes of its instances.
    """

    def __init__(self, sampling: Sampling, config: ValidationConfig, plugins: Plugins) -> None:
        self._sampling = sampling
        self._plugins = plugins
        self._problem = load_problem(sampling.problem.name)

        affordable = sampling.samples // _SAMPLES_PER_INSTANCE
        self._count = config.count or min(max(affordable, FEWEST_INSTANCES), _MOST_INSTANCES)
        repairs = sampling.samples * _REPAIRS_PER_SAMPLE
        iterations = int(repairs / self._count / len(_TITLES))
        self._iterations = config.iterations or max(iterations, _FEWEST_ITERATIONS)
        seed = sampling.seed + _SEED_OFFSET
        self._generated = sources.generated(
            self._problem.name, sampling.size, self._count, seed, Purpose.EVALUATION
        )

    def run(self, model: Model, trained_on: Collection[str]) -> dict[str, Difference]:
        """Search, and print the result. Returns by rival how much better the model is, in percent.

        `trained_on` has the names of the instances that the model's samples came from.
        """
        instances, origin = self._instances(trained_on)
        rivals = self._rivals()
        note("Validating the model.")
        searches = Searches(self._sampling, self._iterations, self._plugins)
        objectives = searches.run(instances, {TRAINED: Searcher("lto", model), **rivals})
        leads = {rival: searches.lead(objectives[TRAINED], objectives[rival]) for rival in rivals}

        show_text(f"Searches of {counted(self._iterations, 'iteration')} on {origin}.")
        rows = [(_TITLES[TRAINED], mean_objective(objectives[TRAINED]), "", "")]
        for rival, lead in leads.items():
            rows.append(
                (
                    _TITLES[rival],
                    mean_objective(objectives[rival]),
                    lead_in_words(lead),
                    lead.verdict,
                )
            )
        objective = f"mean {self._problem.objective_name}"
        show_table(("search", objective, "trained model is (95% interval)", "difference"), rows)
        return leads

    def names_of_instances(self, trained_on: Collection[str]) -> list[str]:
        """Of those that `run` searches."""
        instances, _ = self._instances(trained_on)
        return [source.name for source in instances]

    def _rivals(self) -> dict[str, Searcher]:
        rivals = {RANDOM: Searcher("random", Model(self._problem.name, terms={}))}
        if self._problem.model and self._iterations >= ITERATIONS_TO_TELL_MODELS_APART:
            rivals[SHIPPED] = Searcher("lto", read_model(self._problem.model))
        return rivals

    def _instances(self, trained_on: Collection[str]) -> tuple[list[Source], str]:
        """The instances to search, and words that say which they are."""
        folder = self._sampling.instances
        if folder:
            unseen = unused_instances(self._sampling, trained_on)[: self._count]
            if len(unseen) >= min(self._count, FEWEST_INSTANCES):
                names = ", ".join(source.name for source in unseen)
                return (
                    unseen,
                    f"{len(unseen)} of your instances that it was not trained on: {names}",
                )

        sizes = ", ".join(dict.fromkeys(source.group for source in self._generated))
        origin = f"{counted(self._count, 'generated instance')} that it was not trained on: {sizes}"
        if folder:
            origin += (
                ". They are not your own, since training left too few of those unused. "
                "To try it on others of yours, use lto evaluate instances=FOLDER"
            )
        return self._generated, origin


def unused_instances(sampling: Sampling, taken: Collection[str]) -> list[Source]:
    """Those of the user's own whose names are not `taken`."""
    own = sources.in_folder(sampling.problem.name, sampling.instances) if sampling.instances else []
    return [source for source in own if source.name not in taken]


def validation_metrics(leads: dict[str, Difference]) -> dict[str, float]:
    """What a run records and a multirun's table shows, from what `Validation.run` returned."""
    metrics = {}
    for rival, lead in leads.items():
        metrics[f"over_{rival}_percent"] = round(lead.mean, 3)
        if not math.isnan(lead.interval):
            metrics[f"over_{rival}_interval"] = round(lead.interval, 3)
    return metrics


def _objectives(
    source: Source,
    instance: Any,
    searchers: dict[str, Searcher],
    settings: Settings,
    plugins: Plugins,
) -> dict[str, float]:
    """What a worker does: a search of one instance by each searcher."""
    problem = load_problem(source.problem)
    instance = instance or source.load()
    objectives = {}
    for name, searcher in searchers.items():
        solver = Solver(problem, replace(settings, method=searcher.method), searcher.model, plugins)
        result = solver.solve(instance)
        if result.stopped_by == "interrupt":
            raise KeyboardInterrupt
        objectives[name] = result.objective
    return objectives


def mean_objective(objectives: list[float]) -> float:
    """As the tables show it."""
    return round(float(np.mean(objectives)), 2)


def lead_in_words(lead: Difference) -> str:
    """Such as ``0.42 ± 0.15% better``."""
    if lead.mean == 0 and not lead.interval > 0:
        return "equal"
    interval = "" if math.isnan(lead.interval) else f" ± {lead.interval:.{lead.decimals}f}"
    return f"{abs(lead.mean):.{lead.decimals}f}{interval}% {'worse' if lead.mean < 0 else 'better'}"
