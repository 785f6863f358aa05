"""All that a method is given besides the instance."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from lto.learn.model import Model
from lto.runtime.monitor import Monitor


@dataclass(frozen=True)
class Job:
    method: str
    start: str
    model: Model
    candidates: int
    options: Any  # The problem's own.
    workers: int
    rng: np.random.Generator
    monitor: Monitor
