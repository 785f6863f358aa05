"""The config group ``parallel``: where joblib runs a stage's tasks."""

from collections.abc import Iterator
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from importlib.util import find_spec
from typing import Literal

from joblib import cpu_count, parallel_config
from pydantic import with_config

from lto.errors import InputError, UnfinishedError
from lto.files.documents import STRICT
from lto.keys import NonNegative
from lto.runtime.workers import worker_options


@with_config(STRICT)
@dataclass(frozen=True)
class ParallelConfig:
    backend: Literal["loky", "dask"] = "loky"
    address: str | None = None
    timeout: NonNegative = 30

    @property
    def is_local(self) -> bool:
        return self.backend == "loky"


LOCAL = ParallelConfig()


@contextmanager
def worker_pool(config: ParallelConfig, workers: int | None) -> Iterator[int]:
    """Makes joblib use the backend, and yields how many tasks it should run at once."""
    with _processes(workers) if config.is_local else _cluster(config, workers) as count:
        yield count


def cores_each(tasks_at_once: int) -> int:
    return max(1, int(cpu_count()) // tasks_at_once)


@contextmanager
def _processes(workers: int | None) -> Iterator[int]:
    count = workers or cpu_count()
    try:
        with parallel_config("loky", inner_max_num_threads=cores_each(count), **worker_options()):
            yield count
    except BrokenExecutor as error:
        raise UnfinishedError("a worker was killed, perhaps for want of memory") from error


@contextmanager
def _cluster(config: ParallelConfig, workers: int | None) -> Iterator[int]:
    if not find_spec("distributed"):
        raise InputError("parallel=dask needs an extra. In lto's clone: pip install '.[dask]'")
    from lto.launching.cluster import ClusterBackend, connect

    with connect(config.address, config.timeout) as client:
        count = workers or max(1, sum(client.nthreads().values()))
        with parallel_config(ClusterBackend(client), n_jobs=count):
            yield count
