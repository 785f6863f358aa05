"""The problems that ship, one package each, and those that other packages add.

Each package's ``__init__`` declares its keys and its methods, and imports no library, so that
``lto --help`` can list them at once. Its module ``problem`` holds the rest.
"""

from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING

from lto.errors import InputError, unknown
from lto.keys import Key, ProblemKeys, keys_of

if TYPE_CHECKING:
    from lto.problems.base import AnyProblem

ENTRY_POINTS = "lto.problems"
SHIPPED = ("pods", "sorting", "totes", "energy", "pickers")


def load_problem(name: object) -> "AnyProblem":
    """The problem that ``problem=`` or a ``warehouse.yaml`` names.

    Raises
    ------
    InputError
        If no such problem ships or is installed.
    """
    if name in SHIPPED:
        problem: AnyProblem = import_module(f"{__name__}.{name}.problem").PROBLEM
        return problem
    return _installed(str(name))


def keys_by_problem(command: str) -> dict[str, list[Key]]:
    """The keys that each of the problems that ship adds to a command."""
    keys = {}
    for name in SHIPPED:
        declared: ProblemKeys[object] = import_module(f"{__name__}.{name}").KEYS
        keys[name] = keys_of(declared.of_command(command))
    return keys


def shipped_keys(command: str) -> dict[str, Key]:
    """The same keys by name, whichever problem adds them."""
    return {key.name: key for keys in keys_by_problem(command).values() for key in keys}


def methods_of(name: str) -> list[str]:
    """The names of the methods of a problem that ships, found without loading it."""
    return list(import_module(f"{__name__}.{name}").METHODS)


@cache
def _installed(name: str) -> "AnyProblem":
    """A file only ever names code that its reader has installed for the purpose."""
    from importlib.metadata import entry_points

    from lto.problems.base import Problem

    offered = entry_points(group=ENTRY_POINTS)
    if name not in offered.names:
        raise unknown("problem", name, [*sorted(SHIPPED), *sorted(offered.names)])
    problem = offered[name].load()
    if not isinstance(problem, Problem) or problem.name != name:
        raise InputError(f"{offered[name].value} must be a Problem with the name {name!r}")
    return problem
