"""All that a method is given besides the instance."""

from dataclasses import dataclass

import numpy as np

from lto.learn.model import Model
from lto.search.monitor import Monitor


@dataclass(frozen=True)
class Job:
    method: str
    start: str
    model: Model
    candidates: int
    workers: int
    rng: np.random.Generator
    monitor: Monitor
