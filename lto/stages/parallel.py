"""The config group ``parallel``: where joblib runs a stage's tasks."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Literal

from joblib import cpu_count, parallel_config
from pydantic import with_config

from lto.files.documents import STRICT


@with_config(STRICT)
@dataclass(frozen=True)
class ParallelConfig:
    backend: Literal["loky"]


@contextmanager
def worker_pool(config: ParallelConfig, workers: int | None) -> Iterator[int]:
    """Makes joblib use the backend, and yields the number of workers."""
    with parallel_config(config.backend, initializer=_leave_ctrl_c_to_parent):
        yield workers or cpu_count()


def _leave_ctrl_c_to_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
