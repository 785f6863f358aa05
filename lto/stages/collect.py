"""``lto collect``. Each shard is one search, so a finished shard is never solved again."""

from dataclasses import asdict, dataclass
from math import ceil
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from joblib import Parallel, delayed
from pydantic import with_config

from lto.errors import InputError
from lto.files.documents import STRICT, read_document, to_json
from lto.files.output.atomic import check_writable, write_text
from lto.keys import Count, PositiveCount
from lto.launching import sources
from lto.launching.parallel import ParallelConfig, worker_pool
from lto.launching.sources import Names, ProblemConfig, Purpose, Source
from lto.launching.terminal import counter
from lto.learn import samples
from lto.learn.model import Model
from lto.lsns.sampling import sample_search
from lto.problems import load_problem
from lto.problems.base import AnyInstance
from lto.tracking.client import Record, tracked
from lto.tracking.models import FOLDER_IN_RUN, load_model
from lto.tracking.repeating import store_command, store_instances, store_model

MANIFEST = "collection.json"
LONGEST_SEARCH = 200
FEWEST_SEARCHES = 6


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class Sampling:
    """The keys that ``collect`` and ``train`` share."""

    problem: ProblemConfig
    parallel: ParallelConfig
    samples: PositiveCount
    size: Names
    instances: Path | None
    model: Path | None
    seed: Count
    workers: PositiveCount | None
    out: Path
    track: bool


Config = Sampling


def run(config: Config) -> None:
    collection = Collection(config)
    with tracked("collect", str(config.out), config) as record:
        store_command(record, "collect", config, **collection.store_inputs(record))
        collection.fill(record)
    print(f"{config.out} holds the {config.samples:,} samples.")


class Collection:
    """Checks its input, and finds what an earlier run has done already."""

    def __init__(self, config: Sampling) -> None:
        self._config, problem = config, load_problem(config.problem.name)
        self._model_file = load_model(config.model, problem.name) if config.model else None
        self._model = self._model_file.model if self._model_file else None
        own = sources.in_folder(problem.name, config.instances) if config.instances else None
        self._manifest = self._resume(own)
        size = self._manifest["shard_size"]
        self._rows = [min(size, config.samples - first) for first in range(0, config.samples, size)]
        self._sources = own or sources.generated(
            problem.name, config.size, len(self._rows), config.seed, Purpose.TRAINING
        )

    @property
    def missing(self) -> dict[int, int]:
        """The rows of each shard that is not finished."""
        return {k: n for k, n in enumerate(self._rows) if samples.count_rows(self._path(k)) < n}

    def store_inputs(self, record: Record, model_folder: str = FOLDER_IN_RUN) -> dict[str, object]:
        """The keys that name the inputs, with their places in the run."""
        model, own = self._model_file, self._config.instances
        return {
            "model": model and store_model(record, model, model_folder),
            "instances": own and store_instances(record, own, self._sources),
        }

    def fill(self, record: Record) -> None:
        config, missing = self._config, self.missing
        with worker_pool(config.parallel, config.workers) as workers:
            write_text(config.out / MANIFEST, to_json({"format": samples.FORMAT, **self._manifest}))
            advance = counter("samples", config.samples, config.samples - sum(missing.values()))
            pool = Parallel(workers, return_as="generator_unordered", batch_size=1)
            for shard, rows in pool(self._task(*shard) for shard in missing.items()):
                samples.write_shard(rows, self._path(shard), config.problem.name)
                means = {f"mean_{label}": rows[label].mean() for label in ("value", "gain")}
                record.metrics(means, step=shard)
                advance(len(rows))
        record.metrics({"samples": config.samples, "new_samples": sum(missing.values())})

    def _task(self, shard: int, rows: int) -> Any:
        """A worker can generate an instance, but may not see the folder of a user's own."""
        source = self._source(shard)
        own = source.load() if source.folder else None
        return delayed(_solve_shard)(source, own, self._model, rows, self._config.seed, shard)

    def _path(self, shard: int) -> Path:
        return self._config.out / f"shard-{shard:05}.parquet"

    def _source(self, shard: int) -> Source:
        # Starting from the seed spreads the rounds of training over all of a user's instances.
        offset = self._config.seed * len(self._rows) if self._config.instances else 0
        return self._sources[(offset + shard) % len(self._sources)]

    def _resume(self, own: list[Source] | None) -> dict[str, Any]:
        config, path = self._config, self._config.out / MANIFEST
        check_writable(path)
        wanted = {
            "problem": config.problem.name,
            "seed": config.seed,
            "instances": [source.name for source in own] if own else config.size,
            "model": asdict(self._model)["terms"] if self._model else None,
        }
        if not path.exists():
            if any(config.out.glob("*.parquet")):
                raise InputError(f"{config.out}: it holds other Parquet files; choose another out=")
            size = min(LONGEST_SEARCH, ceil(config.samples / FEWEST_SEARCHES))
            return {**wanted, "shard_size": size}
        found = read_document(path, samples.FORMAT)
        for key, value in wanted.items():
            if found.get(key) != value:
                raise InputError(f"{config.out}: its samples differ in {key}; choose another out=")
        if not isinstance(found.get("shard_size"), int) or found["shard_size"] < 1:
            raise InputError(f"{path}: shard_size must be a whole number above zero")
        return found


def _solve_shard(
    source: Source, own: AnyInstance | None, model: Model | None, rows: int, seed: int, shard: int
) -> tuple[int, pd.DataFrame]:
    problem, rng = load_problem(source.problem), np.random.default_rng([seed, shard])
    solved = sample_search(problem.space(own or source.load()), problem.starts[0], model, rows, rng)
    return shard, pd.DataFrame([{"instance": source.name, **row} for row in solved])
