"""Where a stage's instances come from: they are generated, or read from a user's folder."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import IntEnum
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import with_config

from lto import api
from lto.errors import InputError
from lto.files.bundled import CONF
from lto.files.documents import STRICT, Names, read_document, validate
from lto.files.output.drafts import is_staging_folder
from lto.keys import PositiveCount
from lto.problems import SHIPPED, load_problem
from lto.problems.base import AnyInstance
from lto.solving import Result

# What the Python API takes as ``instances``.
Instances = api.Location | AnyInstance | Iterable[AnyInstance] | Mapping[str, AnyInstance]

# The warning for those who give both.
IDLE_SIZES = "size and count have no effect, since instances are given."

# Each seed of a user's has a block of seeds for instances. The first block is left to those who
# call ``lto generate`` themselves, and the blocks wrap around before a seed gets too large.
_SEEDS_PER_BLOCK = 10**6
_BLOCKS = 10**8


@with_config(STRICT)
@dataclass(frozen=True)
class ProblemConfig:
    """The config group ``problem``: its name, and the defaults of some keys for it."""

    name: str
    training_sizes: Names
    evaluation_methods: Names
    evaluation_sizes: Names
    training_samples: PositiveCount = 6000


def problem_defaults(name: str) -> ProblemConfig:
    """A problem's file in ``conf/problem``. An installed one has none, and offers all it has."""
    if name in SHIPPED:
        return validate(ProblemConfig, read_document(CONF / "problem" / f"{name}.yaml"))
    problem = load_problem(name)
    return ProblemConfig(
        name=name,
        training_sizes=list(problem.sizes),
        evaluation_methods=problem.method_names,
        evaluation_sizes=list(problem.sizes),
    )


class Purpose(IntEnum):
    """What generated instances are for. Training takes even seeds, and evaluation odd ones."""

    TRAINING = 0
    EVALUATION = 1


class Source(NamedTuple):
    """How to get one instance.

    Attributes
    ----------
    name
        What the instance is called in tables and folders.
    group
        Results are averaged over a group. That of a generated instance is its size.
    problem
        The problem's name.
    folder
        Where the instance is, if it is to be read.
    seed
        That of a generated instance.
    instance
        The instance itself, if it was given in Python.
    """

    name: str
    group: str
    problem: str
    folder: Path | None = None
    seed: int = 0
    instance: AnyInstance | None = None

    def load(self) -> Any:
        """Generate or read the instance."""
        if self.instance is not None:
            return self.instance
        if self.folder is None:
            return api.generate(self.group, seed=self.seed, problem=self.problem)
        instance = api.read_instance(self.folder)
        if instance.problem != self.problem:
            raise InputError(
                f"{self.folder}: this is not an instance of {self.problem!r}; "
                f"for it, set problem={instance.problem}"
            )
        return instance


def generated(
    problem: str, sizes: list[str], count: int, seed: int, purpose: Purpose
) -> list[Source]:
    """`count` instances in all, which take the `sizes` in turn. No two share a seed.

    The first of each size is generated now, so that an unknown size ends the command early.
    """
    block_start = (seed % _BLOCKS + 1) * _SEEDS_PER_BLOCK
    sources = []
    for number in range(count):
        size = sizes[number % len(sizes)]
        own_seed = 2 * (block_start + number) + purpose
        source = Source(name=f"{size}-{own_seed}", group=size, problem=problem, seed=own_seed)
        if number < len(sizes):
            source.load()
        sources.append(source)
    return sources


def in_folder(problem: str | None, folder: Path) -> list[Source]:
    """The instance in a folder, or those below it. Each is read now, so that bad input ends early.

    Names that differ only in a final number, such as ``monday-1`` and ``monday-2``, form a group.
    With None for the `problem`, it is that of the first instance.
    """
    candidates = [settings.parent for settings in folder.glob("**/warehouse.yaml")]
    found = sorted(path for path in candidates if not _is_draft(path))
    if not found:
        raise InputError(f"{folder}: there is no instance here (a folder with a warehouse.yaml)")
    problem = problem or api.read_instance(found[0]).problem

    sources = []
    for path in found:
        name = path.resolve().name if path == folder else path.relative_to(folder).as_posix()
        source = Source(name=name, group=_group_of_folder(name), problem=problem, folder=path)
        source.load()
        sources.append(source)
    return sources


def given(problem: str | None, instances: Instances) -> list[Source]:
    """The `instances` of a call in Python: a folder, one instance, a list, or a dictionary by name.

    Those of a list are called ``instance-1`` and so on, and form one group. Names form groups as
    they do in a folder. With None for the `problem`, it is that of the first instance.
    """
    if isinstance(instances, str | PathLike):
        return in_folder(problem, Path(instances))

    sources = []
    for name, instance in _by_name(instances).items():
        own_problem = getattr(instance, "problem", None)
        if not isinstance(own_problem, str) or isinstance(instance, Result):
            raise InputError(
                f"instances: {name} is of the type {type(instance).__name__}, and no instance; "
                "make one with lto.read_instance or lto.generate"
            )
        problem = problem or own_problem
        if own_problem != problem:
            raise InputError(
                f"instances: {name} is an instance of {own_problem!r}, not {problem!r}"
            )
        sources.append(Source(name=name, group=_group_of(name), problem=problem, instance=instance))
    if not sources:
        raise InputError("instances: there are none")
    return sources


def folders_of(sources: Iterable[Source]) -> list[Path]:
    """The folders of those instances that are not generated."""
    return [source.folder for source in sources if source.folder]


def _by_name(instances: object) -> dict[str, Any]:
    if isinstance(instances, Mapping):
        return {str(name): instance for name, instance in instances.items()}
    listed = instances if isinstance(instances, Iterable) else [instances]
    return {f"instance-{number}": instance for number, instance in enumerate(listed, start=1)}


def _is_draft(instance_folder: Path) -> bool:
    """Whether a command is still writing the instance, or was killed as it did."""
    return any(is_staging_folder(parent) for parent in instance_folder.parents)


def _group_of_folder(name: str) -> str:
    """A multirun's folders have bare numbers, and form a group too."""
    above, _, last = name.rpartition("/")
    return (above or "instances") if last.isdecimal() else _group_of(name)


def _group_of(name: str) -> str:
    stem, _, number = name.rpartition("-")
    return stem if stem and number.isdecimal() else name
