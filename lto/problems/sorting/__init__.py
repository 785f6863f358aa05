"""Robots sort arriving pieces to the collection points of orders, for the earliest last pickup."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from lto.problems.base import Imported, Method
from lto.problems.sorting import folders
from lto.problems.sorting.generator import generate
from lto.problems.sorting.instance import Instance
from lto.problems.sorting.lsns.features import FEATURES
from lto.problems.sorting.methods import METHODS, load_method
from lto.problems.sorting.plan import Plan, figures, makespan
from lto.problems.sorting.rules import check
from lto.search.space import AnySpace


class _Sorting:
    name = Instance.problem
    objective_name = "makespan"
    maximize = False
    default_method = "anneal"
    methods = METHODS
    starts = ("dec", "rule")
    options = ("lookahead", "scenarios")
    features = FEATURES
    format = folders.FORMAT
    instance_files = folders.INSTANCE_FILES
    plan_files = folders.PLAN_FILES

    generate = staticmethod(generate)
    read_instance = staticmethod(folders.read_instance)
    write_instance = staticmethod(folders.write_instance)
    read_plan = staticmethod(folders.read_plan)
    write_plan = staticmethod(folders.write_plan)
    check = staticmethod(check)
    objective = staticmethod(makespan)
    figures = staticmethod(figures)

    def import_orders(self, file: Path, keys: Mapping[str, Any]) -> Imported:
        from lto.problems.sorting.importing import import_orders

        return import_orders(file, keys)

    def space(self, instance: Instance) -> AnySpace:
        from lto.problems.sorting.layout import Layout
        from lto.problems.sorting.lsns.space import SortingSpace

        return SortingSpace(Layout.of(instance))

    def method(self, name: str) -> Method[Instance, Plan]:
        return load_method(name)


PROBLEM = _Sorting()
