"""Where a stage's instances come from: the generator, or a user's folder."""

from dataclasses import dataclass
from enum import IntEnum
from itertools import cycle, islice
from pathlib import Path
from typing import Annotated, Any, NamedTuple

from pydantic import BeforeValidator, Field, with_config

from lto import api
from lto.errors import InputError
from lto.files.documents import STRICT
from lto.files.output.drafts import is_bench

Names = Annotated[
    list[str],
    BeforeValidator(lambda names: [names] if isinstance(names, str) else names),
    Field(min_length=1),
]


@with_config(STRICT)
@dataclass(frozen=True)
class ProblemConfig:
    """The config group ``problem``."""

    name: str
    training_sizes: Names
    evaluation_methods: Names
    evaluation_sizes: Names


class Purpose(IntEnum):
    """Generated instances take even seeds for one purpose and odd ones for the other."""

    TRAINING = 0
    EVALUATION = 1


class Source(NamedTuple):
    name: str
    group: str  # Results are averaged over a group.
    problem: str
    folder: Path | None = None
    seed: int = 0

    def load(self) -> Any:
        if self.folder is None:
            return api.generate(self.group, seed=self.seed, problem=self.problem)
        instance = api.read_instance(self.folder)
        if instance.problem != self.problem:
            raise InputError(f"{self.folder}: this is not an instance of {self.problem!r}")
        return instance


def generated(
    problem: str, sizes: list[str], count: int, seed: int, purpose: Purpose
) -> list[Source]:
    """The sizes in turn. No two instances share a seed."""
    first = (seed % 10**8 + 1) * 10**6
    seeds = (2 * (first + k) + purpose for k in range(count))
    sources = [
        Source(f"{size}-{own}", size, problem, seed=own)
        for size, own in zip(islice(cycle(sizes), count), seeds, strict=True)
    ]
    for source in sources[: len(sizes)]:
        source.load()
    return sources


def in_folder(problem: str, folder: Path) -> list[Source]:
    """The instance in a folder, or those below it. Each is read now, so that bad input ends early.

    Names that differ only in a final number, such as ``monday-1`` and ``monday-2``, form a group.
    """
    holders = (path.parent for path in folder.glob("**/warehouse.yaml"))
    if not (found := sorted(path for path in holders if not any(map(is_bench, path.parents)))):
        raise InputError(f"{folder}: there is no instance here (a folder with a warehouse.yaml)")
    sources = []
    for path in found:
        name = path.resolve().name if path == folder else path.relative_to(folder).as_posix()
        stem, _, number = name.rpartition("-")
        sources.append(Source(name, stem if stem and number.isdecimal() else name, problem, path))
        sources[-1].load()
    return sources
