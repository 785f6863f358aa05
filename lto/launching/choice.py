"""Choosing a training's model among a few fits, by how they search.

Fits that predict equally well may not search equally well. So each *candidate* searches the same
*tuning instances*, which neither training, validation nor ``lto evaluate`` uses.
"""

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, NamedTuple

import pandas as pd
from pydantic import Field, with_config

from lto.errors import InputError
from lto.files.documents import STRICT
from lto.keys import Count, PositiveCount, changed_keys
from lto.launching.collection import Sampling
from lto.launching.fitting import Fitter
from lto.launching.resuming import DIGEST_KEY, digest_of, digest_of_plugins
from lto.launching.terminal import show_table, show_text
from lto.launching.validation import (
    FEWEST_INSTANCES,
    ITERATIONS_TO_TELL_MODELS_APART,
    Searcher,
    Searches,
    lead_in_words,
    mean_objective,
    unused_instances,
)
from lto.learn.model import Model, read_model, write_model
from lto.notes import note
from lto.research import sources
from lto.research.sources import Purpose, Source
from lto.runtime.plugins import Plugins
from lto.runtime.search_settings import DEFAULT_SEARCH
from lto.words import counted

# Among a model's notes on its training.
CHOICE_KEY = "choice"

_SEED_OFFSET = 25_000_000
_SAMPLES_PER_REPAIR = 12.5
_USUAL_INSTANCES = 6
# The iterations don't depend on the candidates that there turn out to be.
_USUAL_CANDIDATES = 4


@with_config(STRICT)
@dataclass(frozen=True)
class ChoiceConfig:
    """The keys ``choice.count`` and ``choice.iterations``. None follows ``samples``."""

    count: Annotated[Count, Field(le=10_000)] | None = None
    iterations: PositiveCount | None = None

    @property
    def is_asked_for(self) -> bool:
        """Whether the user has set a key, and not to turn the choice off."""
        return self.count != 0 and self != ChoiceConfig()


class Candidate(NamedTuple):
    """A `model` that was fitted in the `round` of that number, and its `name` in the table."""

    name: str
    model: Model
    round: int


class Choice:
    """The searches that a training's `sampling` and `config` ask for, with its `plugins`.

    Attributes
    ----------
    is_wanted
        False if it is turned off, or if the samples are too few to pay for telling fits apart.
    """

    def __init__(self, sampling: Sampling, config: ChoiceConfig, plugins: Plugins) -> None:
        self._sampling = sampling
        self._config = config
        self._plugins = plugins
        self._count = config.count or _USUAL_INSTANCES

        repairs = sampling.samples / _SAMPLES_PER_REPAIR
        affordable = int(repairs / self._count / _USUAL_CANDIDATES)
        self._iterations = config.iterations or max(affordable, ITERATIONS_TO_TELL_MODELS_APART)
        is_affordable = config == ChoiceConfig() and affordable >= ITERATIONS_TO_TELL_MODELS_APART
        self.is_wanted = config.is_asked_for or is_affordable

    def best_model(
        self,
        fits: Sequence[Candidate],
        fitter: Fitter,
        samples: pd.DataFrame,
        taken: Collection[str],
        file: Path,
    ) -> Model:
        """The model that searches best, with notes on the choice.

        Parameters
        ----------
        fits
            Those of the rounds, in their sequence. The last is the cross-validated fit.
        fitter, samples
            What the last was fitted with.
        taken
            The names of the instances that training and validation use.
        file
            It may hold the same choice, of an earlier run. If not, it gets the cross-validated fit
            for now, so that Ctrl-C leaves a model.
        """
        usual = fits[-1].model
        instances = self._instances(taken)
        if not instances:
            return usual
        digest = self._digest(fits, instances)
        with suppress(InputError):
            earlier = read_model(file, usual.problem)
            notes = earlier.training.get(CHOICE_KEY)
            if isinstance(notes, dict) and notes.get(DIGEST_KEY) == digest:
                note(f"The choice among fits is finished already: {notes.get('chosen')}.")
                return earlier

        write_model(usual, file)
        candidates = _candidates(fits, fitter, samples)
        if len(candidates) == 1:
            note("There is only one fit to choose among.")
            return usual
        try:
            return self._compare(candidates, instances, digest)
        except InputError as error:
            note(f"Warning: the fits could not search, so the cross-validated one stays: {error}")
            return usual

    def _instances(self, taken: Collection[str]) -> list[Source]:
        """The tuning instances, none of which has a name that is `taken`. There may be none.

        The best fit for generated instances need not be the best for a user's own. So those are
        only a stand-in if the user asks for a choice.
        """
        sampling = self._sampling
        if sampling.instances:
            unused = unused_instances(sampling, taken)[: self._count]
            if len(unused) >= min(self._count, FEWEST_INSTANCES):
                return unused
            if not self._config.is_asked_for:
                note(
                    "Too few of your instances are unused to choose among fits by searching them, "
                    "so the model is the cross-validated fit."
                )
                return []
        seed = sampling.seed + _SEED_OFFSET
        problem = sampling.problem.name
        return sources.generated(problem, sampling.size, self._count, seed, Purpose.EVALUATION)

    def _digest(self, fits: Sequence[Candidate], instances: Sequence[Source]) -> str:
        """That of all that decides the choice, given the `fits` of the rounds."""
        return digest_of(
            [(fit.model.training.get(DIGEST_KEY), fit.model.terms) for fit in fits],
            [source.name for source in instances],
            self._iterations,
            self._sampling.seed,
            changed_keys(self._sampling.search, DEFAULT_SEARCH),
            digest_of_plugins(self._plugins),
        )

    def _compare(
        self, candidates: Sequence[Candidate], instances: list[Source], digest: str
    ) -> Model:
        """Search, print the result, and return the best model. The first wins a tie."""
        note(f"Choosing among {len(candidates)} fits.")
        searches = Searches(self._sampling, self._iterations, self._plugins)
        searchers = {its.name: Searcher("lto", its.model) for its in candidates}
        objectives = searches.run(instances, searchers)
        usual = objectives[candidates[0].name]
        leads = {name: searches.lead(reached, usual) for name, reached in objectives.items()}
        best = max(candidates, key=lambda candidate: leads[candidate.name].mean)

        iterations = counted(self._iterations, "iteration")
        show_text(f"Searches of {iterations} on {_described(instances)}.")
        rows = [
            (
                candidate.name,
                len(candidate.model.terms),
                mean_objective(objectives[candidate.name]),
                "" if candidate is candidates[0] else lead_in_words(leads[candidate.name]),
                "chosen" if candidate is best else "",
            )
            for candidate in candidates
        ]
        objective = f"mean {searches.problem.objective_name}"
        show_table(("fit", "terms", objective, "against the first (95% interval)", "model"), rows)

        notes = {
            "chosen": best.name,
            "round": best.round,
            "instances": [source.name for source in instances],
            "iterations": self._iterations,
            "lead_percent": {name: round(lead.mean, 3) for name, lead in leads.items()},
            DIGEST_KEY: digest,
        }
        return replace(best.model, training=best.model.training | {CHOICE_KEY: notes})


def round_of(model: Model) -> int | None:
    """The number of the round in which a model was fitted, if it was chosen among several."""
    notes = model.training.get(CHOICE_KEY)
    return None if notes is None else int(notes["round"])


def choice_metrics(model: Model) -> dict[str, float]:
    """What a run records of the choice that a model came from, if there was one."""
    notes = model.training.get(CHOICE_KEY)
    if notes is None:
        return {}
    return {"over_cross_validated_percent": notes["lead_percent"][notes["chosen"]]}


def _candidates(
    fits: Sequence[Candidate], fitter: Fitter, samples: pd.DataFrame
) -> list[Candidate]:
    """The cross-validated fit, the same with each other ``max_features``, and the earlier rounds'.

    Fits with equal terms would search alike, so only the first of them is among these.
    """
    *earlier, last = fits
    candidates = [last._replace(name="cross-validated")]
    settings = last.model.training
    limits = dict.fromkeys(fitter.grid.max_features if fitter.regressor.takes_grid else [])
    for limit in limits:
        if limit == settings["max_features"]:
            continue
        grid = replace(
            fitter.grid,
            gamma=[settings["gamma"]],
            max_features=[limit],
            max_correlation=[settings["max_correlation"]],
            label=last.model.label,
        )
        model = replace(fitter, grid=grid).fit(samples, settings.get("features"))
        candidates.append(Candidate(f"max_features={limit}", model, round=last.round))
    candidates += reversed(earlier)

    distinct: list[Candidate] = []
    for candidate in candidates:
        if all(candidate.model.terms != other.model.terms for other in distinct):
            distinct.append(candidate)
    return distinct


def _described(instances: Sequence[Source]) -> str:
    if instances[0].folder:
        names = ", ".join(source.name for source in instances)
        return f"{len(instances)} of your instances, kept for tuning: {names}"
    sizes = ", ".join(dict.fromkeys(source.group for source in instances))
    return f"{counted(len(instances), 'generated instance')}, kept for tuning: {sizes}"
