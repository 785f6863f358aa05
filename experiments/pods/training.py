"""A model of a study's own, fitted to searches that the shipped model guides."""

import time
from pathlib import Path
from typing import NamedTuple

import pandas as pd

import lto
from experiments.study import Study
from lto.launching import sources
from lto.launching.collection import FEWEST_SEARCHES, LONGEST_SEARCH, Collection, Sampling
from lto.launching.parallel import worker_pool
from lto.launching.sources import ProblemConfig, Purpose
from lto.learn.fitting import Grid, fit_model
from lto.learn.model import Model, write_model
from lto.learn.samples import read_samples
from lto.learn.transforms import feature_columns, split_column
from lto.problems.pods.instance import Instance
from lto.problems.pods.lsns.features import FEATURES
from lto.problems.pods.problem import PROBLEM


class Fit(NamedTuple):
    model: Model
    file: Path
    seconds: float


def training_instances(study: Study, size: str, samples: int) -> list[Instance]:
    count = max(FEWEST_SEARCHES, -(-samples // LONGEST_SEARCH))
    drawn = sources.generated("pods", [size], count, study.config.seed, Purpose.TRAINING)
    return [source.load() for source in drawn]


def collect(study: Study, name: str, instances: list[Instance], samples: int) -> pd.DataFrame:
    config, folder = study.config, study.config.out / "training" / name
    for number, instance in enumerate(instances, 1):
        lto.write_instance(instance, folder / "instances" / f"{name}-{number}")
    sampling = Sampling(
        problem=ProblemConfig("pods", config.size, ["lto"], config.size),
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
    return read_samples([sampling.out], "pods")


def fit(
    study: Study, name: str, samples: pd.DataFrame, grid: Grid, features: int = len(FEATURES)
) -> Fit:
    """To the first so many features."""
    columns, started = feature_columns(list(samples.columns)), time.monotonic()
    unused = [column for column in columns if split_column(column)[0] not in FEATURES[:features]]
    with worker_pool(study.config.parallel, study.jobs) as workers:
        model = fit_model(samples.drop(columns=unused), "pods", grid, study.config.seed, workers)
    write_model(model, file := study.config.out / "training" / f"{name}.json")
    study.record.file(file, "models")
    return Fit(model, file, time.monotonic() - started)
