"""Solving subproblems to learn from: the searches that make a number of samples."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from math import ceil
from os import PathLike
from pathlib import Path

import numpy as np
import pandas as pd
from joblib import Parallel, cpu_count, delayed
from pydantic import with_config

from lto.api import Location
from lto.errors import InputError, NoEffectWarning
from lto.files.documents import STRICT, Names, validate
from lto.keys import Count, PositiveCount, changed_keys
from lto.learn.model import Model, check_model
from lto.lsns.own_features import with_own_features
from lto.lsns.sampling import sample_search
from lto.problems import load_problem
from lto.problems.method_keys import COLLECTING_AT_RANDOM, COLLECTING_BY_MODEL, is_among, no_effect
from lto.research import sources
from lto.research.sources import Instances, Purpose, Source
from lto.runtime.plugins import Plugins, PluginSources, load_plugins
from lto.runtime.search_settings import DEFAULT_SEARCH, SearchSettings
from lto.runtime.workers import worker_options
from lto.solving import model_named

# The most samples that one search makes.
LONGEST_SEARCH = 200
# Even a small collection has so many searches, since a fit holds out whole instances.
FEWEST_SEARCHES = 6


def usual_search_length(samples: int) -> int:
    """How many of so many samples each search makes."""
    return min(LONGEST_SEARCH, ceil(samples / FEWEST_SEARCHES))


def search_lengths(samples: int, length: int) -> list[int]:
    """By search: its number of samples. The last takes what is left."""
    return [min(length, samples - first) for first in range(0, samples, length)]


def source_of_search(instances: Sequence[Source], number: int, searches: int, seed: int) -> Source:
    """The instance of one of so many `searches`.

    Starting from the seed spreads the rounds of training over all of a user's instances. Generated
    ones are as many as the searches, so each search has its own.
    """
    return instances[(seed * searches + number) % len(instances)]


@dataclass(frozen=True, kw_only=True)
class Sampler:
    """What all searches of one collection share. Making one checks it.

    Attributes
    ----------
    problem
        Its name.
    model
        Builds most of the neighbourhoods. Without one, all are explored at random.
    search, plugins, seed
        As their keys give them.
    """

    problem: str
    model: Model | None
    search: SearchSettings
    plugins: Plugins
    seed: int

    def __post_init__(self) -> None:
        problem = load_problem(self.problem)
        problem.check_shapes(self.search)
        problem.check_plugins(self.plugins)
        if self.model:
            check_model(self.model, problem.name, [*problem.features, *self.plugins.features])

    def idle_key_warnings(self) -> list[str]:
        """Warnings of the keys that are set, but have no effect."""
        used = COLLECTING_BY_MODEL if self.model else COLLECTING_AT_RANDOM
        changed = changed_keys(self.search, DEFAULT_SEARCH, prefix="search.")
        idle = no_effect(
            [key for key in changed if not is_among(key, used)], "collecting without a model"
        )
        unused_sizes = list(filter(self.search.is_of_unused_shape, changed))
        idle += no_effect(unused_sizes, "the shapes in search.shapes")
        if self.plugins.selectors and not self.plugins.features:
            idle += no_effect(["plugins"], "collecting, as it holds no feature")
        return idle

    def sample(self, number: int, source: Source, samples: int) -> pd.DataFrame:
        """Run the search of this `number` on an instance, for so many samples."""
        instance = source.load()
        problem = load_problem(self.problem)
        plugins = replace(self.plugins, instance=instance)
        space = with_own_features(problem.space_for(instance, self.search), plugins)
        rng = np.random.default_rng([self.seed, number])
        start = problem.usual_start("lto")
        rows = sample_search(space, start, self.model, samples, rng, self.search)
        return pd.DataFrame([{"instance": source.name, **row} for row in rows])


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class _Options:
    """Those of `collect` that are plain values."""

    samples: PositiveCount
    size: Names | None
    search: SearchSettings
    plugins: PluginSources
    seed: Count
    workers: PositiveCount | None


def collect(
    instances: Instances | None = None,
    *,
    problem: str | None = None,
    samples: int = 2400,
    size: str | Sequence[str] | None = None,
    model: Model | Location | None = None,
    search: Mapping[str, object] | None = None,
    plugins: object = (),
    seed: int = 0,
    workers: int | None = None,
) -> pd.DataFrame:
    """Solve subproblems to learn from, as ``lto collect`` does, but write and track nothing.

    Parameters
    ----------
    instances
        A folder, an instance, or a list or a dictionary of them. By default, some are generated.
    problem
        By default that of the `instances`, or else ``"pods"``.
    samples
        How many subproblems to solve.
    size
        The size of the generated instances, or a list. By default, those that training uses.
    model
        Builds most of the neighbourhoods: one from `fit`, or its file. By default all are random.
    search, plugins
        As for `solve`. The samples hold the features of the plugins too.
    seed
        Equal seeds give equal samples, whatever the `workers`.
    workers
        How many cores to use. By default, all.

    Returns
    -------
    DataFrame
        For `fit`. A row for each subproblem, with its `instance`, the `gain` of its repair, and
        columns such as ``idle__log`` for each feature and transform.
    """
    given = {
        "samples": samples,
        "size": size,
        "search": search or {},
        "plugins": plugins,
        "seed": seed,
        "workers": workers,
    }
    options = validate(_Options, given)
    lengths = search_lengths(options.samples, usual_search_length(options.samples))
    found = _sources(instances, problem, options, count=len(lengths))
    problem = found[0].problem
    if isinstance(model, str | PathLike):
        model = model_named(load_problem(problem), Path(model))
    sampler = Sampler(
        problem=problem,
        model=model,
        search=options.search,
        plugins=load_plugins(options.plugins, problem),
        seed=options.seed,
    )
    for warning in sampler.idle_key_warnings():
        warnings.warn(warning, NoEffectWarning, stacklevel=2)

    searches = []
    for number, length in enumerate(lengths):
        source = source_of_search(found, number, len(lengths), options.seed)
        searches.append(delayed(sampler.sample)(number, source, length))
    pool = Parallel(options.workers or cpu_count(), **worker_options())
    rows: pd.DataFrame = pd.concat(pool(searches), ignore_index=True)
    rows.attrs["problem"] = problem
    return rows


def _sources(
    instances: Instances | None, problem: str | None, options: _Options, count: int
) -> list[Source]:
    if instances is None:
        problem = problem or "pods"
        sizes = options.size or sources.problem_defaults(problem).training_sizes
        return sources.generated(problem, sizes, count, options.seed, Purpose.TRAINING)
    if options.size:
        raise InputError("size= is for generated instances, and has no meaning beside instances=")
    return sources.given(problem, instances)
