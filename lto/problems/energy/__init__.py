"""Pods visit stations in waves and park anew, for the least energy."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from lto.errors import InputError
from lto.problems.base import Imported, Method
from lto.problems.energy import folders
from lto.problems.energy.generator import generate
from lto.problems.energy.instance import Instance
from lto.problems.energy.lsns.features import FEATURES
from lto.problems.energy.methods import METHODS, load_method
from lto.problems.energy.plan import Plan, energy_kj, figures
from lto.problems.energy.rules import check
from lto.problems.energy.waves import Floor, Wave
from lto.search.space import AnySpace


class _Energy:
    name = Instance.problem
    objective_name = "energy"
    maximize = False
    default_method = "anneal"
    methods = METHODS
    starts = ("greedy",)
    options = ("scenarios", "skus", "skus_per_pod", "skew")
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
    objective = staticmethod(energy_kj)
    figures = staticmethod(figures)

    def import_orders(self, file: Path, keys: Mapping[str, Any]) -> Imported:
        from lto.problems.energy.importing import import_orders

        return import_orders(file, keys)

    def space(self, instance: Instance) -> AnySpace:
        from lto.problems.energy.lsns.space import WaveSpace

        if not instance.orders:
            raise InputError("an instance without orders has nothing to learn from")
        return WaveSpace(Wave.of(instance, Floor(instance), next(filter(None, instance.arrivals))))

    def method(self, name: str) -> Method[Instance, Plan]:
        return load_method(name)


PROBLEM = _Energy()
