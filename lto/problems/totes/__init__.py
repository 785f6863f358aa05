"""Robots carry totes between shelves and a conveyor of stations, for the earliest last return."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from lto.errors import InputError
from lto.problems.base import Imported, Method
from lto.problems.totes import folders
from lto.problems.totes.generator import generate
from lto.problems.totes.instance import Instance
from lto.problems.totes.layout import Layout
from lto.problems.totes.lsns.features import FEATURES
from lto.problems.totes.methods import METHODS, load_method
from lto.problems.totes.plan import Plan, figures, makespan
from lto.problems.totes.rules import check
from lto.search.space import AnySpace


class _Totes:
    name = Instance.problem
    objective_name = "makespan"
    maximize = False
    default_method = "anneal"
    methods = METHODS
    starts = ("greedy", "rules")
    options = ()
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
        raise InputError("totes has no import, as an export doesn't say which totes an order needs")

    def space(self, instance: Instance) -> AnySpace:
        from lto.problems.totes.lsns.space import ToteSpace

        return ToteSpace(Layout(instance))

    def method(self, name: str) -> Method[Instance, Plan]:
        return load_method(name)


PROBLEM = _Totes()
