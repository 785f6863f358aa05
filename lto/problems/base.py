"""What a problem gives the commands. What it gives the search is in `lto.lsns.space`."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from typing import Any, ClassVar, NamedTuple, Protocol

from lto.lsns.space import AnySpace
from lto.problems.faults import Fault
from lto.runtime.job import Job

SEARCHES = ("lto", "random", "enhanced")

Method = Callable[[Any, Job], Any]


class AnyInstance(Protocol):
    problem: ClassVar[str]


class Imported(NamedTuple):
    instance: Any
    notes: list[str]


@dataclass(frozen=True)
class _NoOptions:
    pass


@dataclass(frozen=True, kw_only=True)
class Problem:
    """All that the commands need to know of a problem.

    Attributes
    ----------
    name
        As in ``problem=``. Each instance has it as its attribute ``problem``.
    objective_name, maximize, objective, figures
        What the objective is called, its direction, its value for an instance and a plan, and
        other measures of that plan.
    check
        Every fault of a plan, found without a solver.
    generate, sizes
        An instance from the name of a size and a seed, and the sizes to train and evaluate on.
    instance_files, read_instance, write_instance, plan_files, read_plan, write_plan, format
        The two kinds of folder, and the version of the plan's.
    space, features, starts
        An instance's neighbourhoods, the names of their features, and those of its first plans.
    model
        The file of the model to use by default. Without one, all neighbourhoods look alike.
    methods
        By name, with the default first. Unless they are named here, ``lto``, ``random`` and
        ``enhanced`` search the space, whose solutions must then be plans.
    """

    name: str
    objective_name: str
    maximize: bool = False
    objective: Callable[[Any, Any], float]
    figures: Callable[[Any, Any], dict[str, float]] = lambda instance, plan: {}
    check: Callable[[Any, Any], list[Fault]]
    generate: Callable[..., Any]
    sizes: Sequence[str] = ()
    instance_files: Collection[str]
    read_instance: Callable[[Path], Any]
    write_instance: Callable[[Any, Path], None]
    plan_files: Collection[str]
    read_plan: Callable[[Path], Any]
    write_plan: Callable[[Any, Any, Path], None]
    format: int = 1
    space: Callable[[Any], AnySpace]
    features: Collection[str]
    starts: Sequence[str] = ("first",)
    model: Path | None = None
    methods: Mapping[str, Method] = field(default_factory=dict)
    # The rest are for the problems that ship.
    options: type[Any] = _NoOptions  # A dataclass, whose fields are its own keys of `solve`.
    overrides: Collection[str] = ()  # Its own keys of `generate`.
    import_orders: Callable[[Path, Mapping[str, Any]], Imported] | None = None
    reporter: str | None = None  # A module that is a `lto.reporting.parts.Reporter`.

    @property
    def method_names(self) -> list[str]:
        return list(dict.fromkeys((*self.methods, *SEARCHES)))

    def method(self, name: str) -> Method:
        """Imports what the method needs, so that this stays off the clock."""
        if name in self.methods:
            return self.methods[name]
        from lto.lsns.selectors import search

        return lambda instance, job: search(self.space(instance), job)


class LazyMethods(Mapping[str, Method]):
    """Numba and CP-SAT take seconds to import, so each loads only for a method that uses it."""

    def __init__(self, names: Collection[str], load: Callable[[str], Method]) -> None:
        self._names, self._load = names, load

    def __getitem__(self, name: str) -> Method:
        if name not in self._names:
            raise KeyError(name)
        return self._load(name)

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)


def planners(package: str | None, paths: Mapping[str, str], run: Callable[..., Any]) -> LazyMethods:
    """Methods that are ``run(planner, instance, job)``, with each planner at a dotted path."""

    def load(name: str) -> Method:
        module, _, function = f"{package}.{paths[name]}".rpartition(".")
        planner = getattr(import_module(module), function)
        return lambda instance, job: run(planner, instance, job)

    return LazyMethods(paths, load)
