"""The problems, one package each. None imports another."""

import pkgutil
from importlib import import_module
from typing import Any

from lto.errors import unknown
from lto.problems.base import Problem


def load_problem(name: object) -> Problem[Any, Any]:
    names = [module.name for module in pkgutil.iter_modules(__path__) if module.ispkg]
    if name not in names:
        raise unknown("problem", name, names)
    problem: Problem[Any, Any] = import_module(f"{__name__}.{name}").PROBLEM
    return problem
