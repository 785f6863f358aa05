"""The config group ``parallel``: where joblib runs a stage's tasks."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Literal

from joblib import cpu_count, parallel_config
from pydantic import with_config

from lto.files.documents import STRICT
from lto.search.workers import leave_ctrl_c_to_parent


@with_config(STRICT)
@dataclass(frozen=True)
class ParallelConfig:
    backend: Literal["loky"]


@contextmanager
def worker_pool(config: ParallelConfig, workers: int | None) -> Iterator[int]:
    """Makes joblib use the backend, and yields the number of workers."""
    with parallel_config(config.backend, initializer=leave_ctrl_c_to_parent):
        yield workers or cpu_count()
