"""All that a method is given besides the instance."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal, NamedTuple

import numpy as np
from pydantic import Field

from lto.files.documents import PositiveCount
from lto.learn.model import Model
from lto.search.monitor import Monitor

Split = Literal["learned", "random"]
Scenarios = Annotated[PositiveCount, Field(le=10_000)]


class Keep(NamedTuple):
    """An earlier plan, which must stay as it is up to and including a period."""

    plan: Any
    until: int


@dataclass(frozen=True)
class Job:
    method: str
    start: str
    model: Model
    candidates: int
    regions: int
    split: Split
    multi_stop: bool
    window: int | None
    keep: Keep | None
    lookahead: int
    scenarios: int | None
    workers: int
    rng: np.random.Generator
    monitor: Monitor
