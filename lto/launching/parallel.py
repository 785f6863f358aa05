"""The config group ``parallel``: where joblib runs a stage's tasks."""

from collections.abc import Iterator
from concurrent.futures import BrokenExecutor
from contextlib import AbstractContextManager, contextmanager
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
    """The keys of the config group.

    Attributes
    ----------
    backend
        ``"loky"`` for processes on this machine, or ``"dask"`` for a cluster.
    address
        That of Dask's scheduler. None leaves it to Dask's own configuration.
    timeout
        Seconds to wait for the scheduler, and for its first worker.
    """

    backend: Literal["loky", "dask"] = "loky"
    address: str | None = None
    timeout: NonNegative = 30

    @property
    def is_local(self) -> bool:
        """Whether the tasks run on this machine."""
        return self.backend == "loky"


LOCAL = ParallelConfig()


def worker_pool(config: ParallelConfig, workers: int | None) -> AbstractContextManager[int]:
    """Have joblib use the backend within a block, and give the number of tasks to run at once.

    That is `workers`, or else one for each core of this machine or thread of the cluster.
    """
    return _local_pool(workers) if config.is_local else _cluster_pool(config, workers)


def cores_each(tasks_at_once: int) -> int:
    """An equal share of this machine's cores, and at least one."""
    return max(1, int(cpu_count()) // tasks_at_once)


@contextmanager
def _local_pool(workers: int | None) -> Iterator[int]:
    at_once = workers or cpu_count()
    try:
        with parallel_config("loky", inner_max_num_threads=cores_each(at_once), **worker_options()):
            yield at_once
    except BrokenExecutor as error:
        raise UnfinishedError("a worker was killed, perhaps for want of memory") from error


@contextmanager
def _cluster_pool(config: ParallelConfig, workers: int | None) -> Iterator[int]:
    if not find_spec("distributed"):
        raise InputError("parallel=dask needs an extra. In lto's clone: pip install '.[dask]'")
    from lto.launching.cluster import ClusterBackend, connect

    with connect(config.address, config.timeout) as client:
        at_once = workers or max(1, sum(client.nthreads().values()))
        with parallel_config(ClusterBackend(client), n_jobs=at_once):
            yield at_once
