"""A folder of samples to learn from, which ``lto collect`` and ``lto train`` fill.

A *sample* is one solved subproblem. A *shard* is a file with the samples of one search, so a
finished shard is never solved again. The folder's *manifest* says which settings made its samples.
"""

from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any, TypeVar

import pandas as pd
from joblib import Parallel, delayed
from pydantic import with_config

from lto.errors import InputError
from lto.files.documents import STRICT, Names, read_document, to_json
from lto.files.output.atomic import check_writable, write_text
from lto.keys import Count, PositiveCount, changed_keys
from lto.launching import first_release
from lto.launching.parallel import ParallelConfig, worker_pool
from lto.launching.resuming import digest_of_plugins
from lto.launching.stored_solves import store_plugins
from lto.launching.terminal import WorkCounter
from lto.learn import samples
from lto.notes import note
from lto.problems import load_problem
from lto.research import sources
from lto.research.collecting import Sampler, search_lengths, source_of_search, usual_search_length
from lto.research.sources import ProblemConfig, Purpose, Source
from lto.runtime.plugins import PluginSources, load_plugins
from lto.runtime.search_settings import DEFAULT_SEARCH, SearchSettings
from lto.tracking.client import Record
from lto.tracking.datasets import log_samples
from lto.tracking.models import FOLDER_IN_RUN, load_model
from lto.tracking.repeating import store_instances, store_model

MANIFEST = "collection.json"


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class Sampling:
    """The keys of ``lto collect``, which ``conf/collect.yaml`` describes."""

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
    search: SearchSettings = DEFAULT_SEARCH
    plugins: PluginSources = field(default_factory=list)


SamplingT = TypeVar("SamplingT", bound=Sampling)


def with_sizes_of(folder: Path, config: SamplingT) -> SamplingT:
    """With the first release's default sizes in place of today's, if the `folder` began so."""
    sizes = first_release.TRAINING_SIZES.get(config.problem.name)
    has_default = not config.instances and config.size == config.problem.training_sizes
    if not sizes or sizes == config.size or not has_default or not (folder / MANIFEST).is_file():
        return config
    if read_document(folder / MANIFEST, samples.FORMAT).get("instances") != sizes:
        return config
    note(f"{config.out} goes on with the sizes that it began with: size=[{','.join(sizes)}].")
    return replace(config, size=sizes)


def has_earlier_samples(folder: Path, problem: str) -> bool:
    """Whether a collection's shards are of an earlier version, which had fewer features."""
    stored = filter(None, map(samples.stored_features, folder.glob("*.parquet")))
    return any(set(load_problem(problem).features).difference(features) for features in stored)


class Collection:
    """The samples that a `config` asks for, of which an earlier run may have left some.

    Making one reads and checks all inputs, and writes nothing.
    """

    def __init__(self, config: Sampling) -> None:
        problem = load_problem(config.problem.name).name
        self._config = config
        self._model_file = load_model(config.model, problem) if config.model else None
        self.sampler = Sampler(
            problem=problem,
            model=self._model_file.model if self._model_file else None,
            search=config.search,
            plugins=load_plugins(config.plugins, problem),
            seed=config.seed,
        )
        own_sources = sources.in_folder(problem, config.instances) if config.instances else None

        self._manifest = self._read_or_make_manifest(own_sources)
        self._shard_sizes = self._cut_into_shards()
        self._sources = own_sources or sources.generated(
            problem, config.size, len(self._shard_sizes), config.seed, Purpose.TRAINING
        )

    def unfinished_shards(self) -> dict[int, int]:
        """By the number of each shard that is missing, damaged or too short: its full size."""
        return {
            shard: size
            for shard, size in enumerate(self._shard_sizes)
            if samples.count_rows(self._path_of(shard)) < size
        }

    def gains(self) -> pd.Series:
        """Those of its own samples. The folder may hold more, and other collections below it."""
        gains = []
        for shard, size in enumerate(self._shard_sizes):
            with self._path_of(shard).open("rb") as file:
                gains.append(pd.read_parquet(file, columns=["gain"])["gain"][:size])
        every_gain: pd.Series = pd.concat(gains)
        return every_gain

    def store_inputs(self, record: Record, model_folder: str = FOLDER_IN_RUN) -> dict[str, Any]:
        """Store the user's model, instances and plugins, and return their places, by key."""
        config = self._config
        places: dict[str, Any] = {"model": None, "instances": None}
        places["plugins"] = store_plugins(record, self.sampler.plugins)
        if self._model_file:
            places["model"] = store_model(record, self._model_file, model_folder)
        if config.instances:
            folders = sources.folders_of(self._sources)
            problem = config.problem.name
            places["instances"] = store_instances(record, problem, config.instances, folders)
        return places

    def fill(self, record: Record) -> None:
        """Solve the unfinished shards, and write each as soon as it is done."""
        config = self._config
        unfinished = self.unfinished_shards()
        new_samples = sum(unfinished.values())

        with worker_pool(config.parallel, config.workers) as workers:
            write_text(config.out / MANIFEST, to_json({"format": samples.FORMAT, **self._manifest}))
            counter = WorkCounter("samples", config.samples, done=config.samples - new_samples)
            pool = Parallel(workers, return_as="generator_unordered", batch_size=1)
            for shard, rows in pool(self._task(shard, size) for shard, size in unfinished.items()):
                samples.write_shard(rows, self._path_of(shard), config.problem.name)
                means = {"mean_value": rows["value"].mean(), "mean_gain": rows["gain"].mean()}
                record.metrics(means, step=shard)
                counter.advance(len(rows))
        record.metrics({"samples": config.samples, "new_samples": new_samples})
        log_samples(record, config.out, "output")

    def _read_or_make_manifest(self, own_sources: list[Source] | None) -> dict[str, object]:
        """Refuse a folder that holds samples of other settings."""
        config = self._config
        sampler = self.sampler
        path = config.out / MANIFEST
        check_writable(path)
        settings = {
            "problem": config.problem.name,
            "seed": config.seed,
            "instances": [source.name for source in own_sources] if own_sources else config.size,
            "model": asdict(sampler.model)["terms"] if sampler.model else None,
            # These two are None in a manifest that lacks them.
            "search": changed_keys(sampler.search, DEFAULT_SEARCH) or None,
            "plugins": digest_of_plugins(sampler.plugins) if sampler.plugins.features else None,
        }

        if not path.exists():
            if any(config.out.glob("*.parquet")):
                raise InputError(f"{config.out}: it holds other Parquet files; choose another out=")
            return {**settings, "shard_size": usual_search_length(config.samples)}

        manifest = read_document(path, samples.FORMAT)
        for key, value in settings.items():
            if manifest.get(key) != value:
                advice = self._advice_on_instances(manifest) if key == "instances" else ""
                raise InputError(
                    f"{config.out}: its samples differ in {key}; {advice}choose another out="
                )
        return manifest

    def _advice_on_instances(self, manifest: dict[str, Any]) -> str:
        """A manifest lists either sizes or the names of a user's instances."""
        names = manifest.get("instances")
        if self._config.instances or not isinstance(names, list):
            return ""
        sizes = [str(name) for name in names]
        try:
            sources.generated(self.sampler.problem, sizes, len(sizes), 0, Purpose.TRAINING)
        except InputError:
            return "give the instances= that it began with, or "
        return f"go on with size=[{','.join(sizes)}], or "

    def _cut_into_shards(self) -> list[int]:
        """By shard: its number of samples."""
        size = self._manifest.get("shard_size")
        if not isinstance(size, int) or size < 1:
            path = self._config.out / MANIFEST
            raise InputError(f"{path}: shard_size must be a whole number above zero")
        return search_lengths(self._config.samples, size)

    def _task(self, shard: int, size: int) -> object:
        searches = len(self._shard_sizes)
        source = source_of_search(self._sources, shard, searches, self._config.seed)
        if source.folder:
            # A worker can generate an instance, but may not see the folder of a user's own.
            source = source._replace(instance=source.load())
        return delayed(_solve_shard)(self.sampler, source, size=size, shard=shard)

    def _path_of(self, shard: int) -> Path:
        return self._config.out / f"shard-{shard:05}.parquet"


def _solve_shard(
    sampler: Sampler, source: Source, size: int, shard: int
) -> tuple[int, pd.DataFrame]:
    """What a worker does: one search, for `size` samples. Returns them with the shard's number."""
    return shard, sampler.sample(shard, source, size)
