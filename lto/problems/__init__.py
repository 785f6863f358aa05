"""The problems that ship, one package each, and those that other packages add."""

import pkgutil
from functools import cache
from importlib import import_module
from importlib.metadata import entry_points

from lto.errors import InputError, unknown
from lto.problems.base import Problem

ENTRY_POINTS = "lto.problems"
SHIPPED = tuple(module.name for module in pkgutil.iter_modules(__path__) if module.ispkg)


def load_problem(name: object) -> Problem:
    if name in SHIPPED:
        problem: Problem = import_module(f"{__name__}.{name}").PROBLEM
        return problem
    return _installed(str(name))


@cache
def _installed(name: str) -> Problem:
    """A file only ever names code that its reader has installed for the purpose."""
    offered = entry_points(group=ENTRY_POINTS)
    if name not in offered.names:
        raise unknown("problem", name, [*SHIPPED, *sorted(offered.names)])
    problem = offered[name].load()
    if not isinstance(problem, Problem) or problem.name != name:
        raise InputError(f"{offered[name].value} must be a Problem with the name {name!r}")
    return problem
