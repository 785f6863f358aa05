"""All that a method is given besides the instance."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from lto.learn.model import Model
from lto.search.monitor import Monitor

Split = Literal["learned", "random"]


@dataclass(frozen=True)
class Job:
    method: str
    start: str
    model: Model
    candidates: int
    regions: int
    split: Split
    workers: int
    rng: np.random.Generator
    monitor: Monitor
