"""Scheduling pods to picking stations, for the most units picked."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from lto.problems.base import Imported, Method
from lto.problems.pods import folders
from lto.problems.pods.generator import generate
from lto.problems.pods.instance import Instance
from lto.problems.pods.layout import Layout
from lto.problems.pods.lsns.features import FEATURES
from lto.problems.pods.plan import Plan, figures, throughput
from lto.problems.pods.rules import check
from lto.search.space import AnySpace


class _Pods:
    name = Instance.problem
    objective_name = "throughput"
    maximize = True
    default_method = "anneal"
    methods = (
        *("greedy", "random", "domain", "enhanced", "lto", "anneal", "hybrid", "exact"),
        *("two-stage", "three-stage"),
    )
    starts = ("empty", "greedy")
    options = ("regions", "split", "multi_stop", "window", "keep", "keep_until")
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
    objective = staticmethod(throughput)
    figures = staticmethod(figures)

    def import_orders(self, file: Path, keys: Mapping[str, Any]) -> Imported:
        from lto.problems.pods.importing.building import import_orders

        return import_orders(file, keys)

    def space(self, instance: Instance) -> AnySpace:
        from lto.problems.pods.lsns.space import PodSpace

        return PodSpace(Layout(instance))

    def method(self, name: str) -> Method[Instance, Plan]:
        from lto.problems.pods.methods import load_method

        return load_method(name)


PROBLEM = _Pods()
