"""A model of a study's own, fitted to searches that the shipped model guides.

A study may train several. Each has a *name*, under which its files go to ``training/``.
"""

import math
import time
from pathlib import Path
from typing import NamedTuple

import pandas as pd

import lto
from experiments.common.study import Study
from lto.launching.collection import Collection, Sampling
from lto.launching.parallel import worker_pool
from lto.learn.fitting import Grid, fit_model
from lto.learn.model import Model, write_model
from lto.notes import note
from lto.problems.pods.instance import Instance
from lto.problems.pods.lsns.features import FEATURES
from lto.problems.pods.plan import Plan
from lto.problems.pods.problem import PROBLEM
from lto.research import sources
from lto.research.collecting import FEWEST_SEARCHES, LONGEST_SEARCH
from lto.research.fitting import samples_in
from lto.research.sources import ProblemConfig, Purpose


class Fit(NamedTuple):
    """A fitted `model`, the `file` that holds it, and the `seconds` that fitting took."""

    model: Model
    file: Path
    seconds: float


def training_instances(study: Study[Instance, Plan], size: str, samples: int) -> list[Instance]:
    """An instance of this `size` for each search that it takes to collect so many `samples`."""
    count = max(FEWEST_SEARCHES, math.ceil(samples / LONGEST_SEARCH))
    generated = sources.generated("pods", [size], count, study.config.seed, Purpose.TRAINING)
    return [source.load() for source in generated]


def collect(
    study: Study[Instance, Plan], name: str, instances: list[Instance], samples: int
) -> pd.DataFrame:
    """Collect so many `samples` on the `instances`, as ``lto collect`` does, and read them."""
    config = study.config
    folder = config.out / "training" / name
    for number, instance in enumerate(instances, start=1):
        lto.write_instance(instance, folder / "instances" / f"{name}-{number}")

    problem = ProblemConfig(
        name="pods",
        training_sizes=config.size,
        evaluation_methods=["lto"],
        evaluation_sizes=config.size,
    )
    sampling = Sampling(
        problem=problem,
        parallel=config.parallel,
        samples=samples,
        size=config.size,
        instances=folder / "instances",
        model=PROBLEM.model,
        seed=config.seed,
        workers=study.jobs,
        out=folder / "samples",
        track=config.track,
    )
    with study.record.child("collect", name, sampling) as record:
        Collection(sampling).fill(record)
    table, cautions = samples_in([sampling.out], "pods")
    for sentence in cautions:
        note(f"Warning: {sentence}.")
    return table


def fit(
    study: Study[Instance, Plan],
    name: str,
    samples: pd.DataFrame,
    grid: Grid,
    features: int = len(FEATURES),
) -> Fit:
    """Fit a model to the first so many `features` of the samples, and save it with the study."""
    started = time.monotonic()
    config = study.config
    grid = grid.with_label(PROBLEM.label)
    with worker_pool(config.parallel, study.jobs) as workers:
        model = fit_model(samples, "pods", grid, config.seed, workers, features=FEATURES[:features])

    file = config.out / "training" / f"{name}.json"
    write_model(model, file)
    study.record.file(file, "models")
    return Fit(model=model, file=file, seconds=time.monotonic() - started)
