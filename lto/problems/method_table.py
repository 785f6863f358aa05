"""From a problem's table of methods to the code that each name runs."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from importlib import import_module
from typing import Any, Generic

from lto.problems.base import InstanceT, KeysT, PlanT
from lto.runtime.job import Job


class MethodTable(
    Mapping[str, Callable[[InstanceT, Job[KeysT]], PlanT]], Generic[InstanceT, PlanT, KeysT]
):
    """The methods of a problem that ships.

    Numba and CP-SAT take seconds to import, so a method's code is loaded when it is asked for.

    Parameters
    ----------
    package
        The problem's package. Its ``methods.run(planner, instance, job)`` does what comes before
        and after every planner, such as proving a bound and turning numbers back into ids.
    planners
        For each method's name, the path of its planner within the package.
    """

    def __init__(self, package: str, planners: Mapping[str, str]) -> None:
        self._package = package
        self._planners = planners

    def __getitem__(self, name: str) -> Callable[[InstanceT, Job[KeysT]], PlanT]:
        planner = load_function(self._package, self._planners[name])
        return partial(load_function(self._package, "methods.run"), planner)

    def __contains__(self, name: object) -> bool:
        return name in self._planners

    def __iter__(self) -> Iterator[str]:
        return iter(self._planners)

    def __len__(self) -> int:
        return len(self._planners)


def load_function(package: str, path: str) -> Callable[..., Any]:
    """The function at a dotted path within a package, such as ``annealer.run.anneal``."""
    module, _, name = path.rpartition(".")
    function: Callable[..., Any] = getattr(import_module(f"{package}.{module}"), name)
    return function


def on_first_use(package: str, path: str) -> Callable[..., Any]:
    """The same function, whose module is not imported until it is called."""
    return lambda *arguments: load_function(package, path)(*arguments)
