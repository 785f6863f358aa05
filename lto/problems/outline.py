"""The outline that every shipped problem's package has, and the `Problem` that follows from it.

Numba and CP-SAT take seconds to import, and most commands need only a part of a problem. So its
methods, space, import and report are found by their paths in the package, when they are asked for.
The contract test follows each of those paths.
"""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any, Generic, Protocol

from lto.files.bundled import DATA
from lto.keys import ProblemKeys
from lto.problems.base import InstanceT, KeysT, PlanT, Problem
from lto.problems.faults import Fault
from lto.runtime.job import Job


class Tables(Protocol[InstanceT, PlanT]):
    """What a problem's module ``tables`` holds. `Problem` describes each."""

    @property
    def FORMAT(self) -> int:
        """The version of the files."""

    @property
    def INSTANCE_FILES(self) -> Collection[str]:
        """The names of an instance's files."""

    @property
    def PLAN_FILES(self) -> Collection[str]:
        """The names of a plan's files."""

    def read_instance(self, folder: Path) -> InstanceT:
        """The instance in a folder."""

    def write_instance(self, instance: InstanceT, folder: Path) -> None:
        """Write an instance into an empty folder."""

    def read_plan(self, folder: Path) -> PlanT:
        """The plan in a folder."""

    def write_plan(self, instance: InstanceT, plan: PlanT, folder: Path) -> None:
        """Write a plan into an empty folder."""


def shipped_problem(
    name: str,
    *,
    keys: ProblemKeys[KeysT],
    planners: Mapping[str, str],
    keys_used: Callable[[str, KeysT], Collection[str]],
    tables: Tables[InstanceT, PlanT],
    generate: Callable[..., InstanceT],
    check: Callable[[InstanceT, PlanT], list[Fault]],
    objective_name: str,
    objective: Callable[[InstanceT, PlanT], float],
    figures: Callable[[InstanceT, PlanT], dict[str, float]],
    features: Collection[str],
    starts: Sequence[str],
) -> Problem[InstanceT, PlanT, KeysT]:
    """The problem in the package ``lto.problems.NAME``, which minimises unless that is replaced.

    Parameters
    ----------
    planners
        The package's ``METHODS``: for each method, the path of its planner within the package.
    tables
        The package's module of that name.
    name, keys, keys_used, generate, check, objective_name, objective, figures, features, starts
        As in `Problem`.
    """
    package = f"lto.problems.{name}"
    import_orders = None
    if find_spec(f"{package}.importing"):
        import_orders = _on_first_use(package, "importing.building.import_orders")
    return Problem(
        name=name,
        keys=keys,
        objective_name=objective_name,
        objective=objective,
        figures=figures,
        check=check,
        generate=generate,
        instance_files=tables.INSTANCE_FILES,
        read_instance=tables.read_instance,
        write_instance=tables.write_instance,
        plan_files=tables.PLAN_FILES,
        read_plan=tables.read_plan,
        write_plan=tables.write_plan,
        format=tables.FORMAT,
        space=_on_first_use(package, "lsns.space.space_of"),
        shapes=import_module(f"{package}.lsns.shapes").SHAPES,
        features=features,
        anneal_keys=lambda: import_module(f"{package}.annealer.tuning").KEYS,
        starts=starts,
        model=DATA / "models" / f"{name}.json",
        methods=_Methods(package, planners),
        keys_used=keys_used,
        import_orders=import_orders,
        reporter=f"{package}.report",
    )


class NamesIn(Sequence[str]):
    """The names that a `module` holds in an `attribute`. It is imported on their first use."""

    def __init__(self, module: str, attribute: str) -> None:
        self._module = module
        self._attribute = attribute

    def __getitem__(self, index: Any) -> Any:
        return self._names()[index]

    def __len__(self) -> int:
        return len(self._names())

    def _names(self) -> Sequence[str]:
        names: Sequence[str] = getattr(import_module(self._module), self._attribute)
        return names


class _Methods(
    Mapping[str, Callable[[InstanceT, Job[KeysT]], PlanT]], Generic[InstanceT, PlanT, KeysT]
):
    """Each method is the package's ``methods.run(planner, instance, job)``, with its planner."""

    def __init__(self, package: str, planners: Mapping[str, str]) -> None:
        self._package = package
        self._planners = planners

    def __getitem__(self, name: str) -> Callable[[InstanceT, Job[KeysT]], PlanT]:
        planner = _load_function(self._package, self._planners[name])
        return partial(_load_function(self._package, "methods.run"), planner)

    def __contains__(self, name: object) -> bool:
        return name in self._planners

    def __iter__(self) -> Iterator[str]:
        return iter(self._planners)

    def __len__(self) -> int:
        return len(self._planners)


def _load_function(package: str, path: str) -> Callable[..., Any]:
    """The function at a dotted path within a package, such as ``annealer.run.anneal``."""
    module, _, name = path.rpartition(".")
    function: Callable[..., Any] = getattr(import_module(f"{package}.{module}"), name)
    return function


def _on_first_use(package: str, path: str) -> Callable[..., Any]:
    return lambda *arguments: _load_function(package, path)(*arguments)
