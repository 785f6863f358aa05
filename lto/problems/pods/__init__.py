"""Scheduling pods to picking stations, for the most units picked."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from lto.files.bundled import DATA
from lto.lsns.space import AnySpace
from lto.problems.base import Imported, LazyMethods, Method, Problem
from lto.problems.pods import tables as folders
from lto.problems.pods.check import check
from lto.problems.pods.generate import generate
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.instance import Instance
from lto.problems.pods.lsns.features import FEATURES
from lto.problems.pods.options import Options
from lto.problems.pods.plan import figures, throughput

_METHODS = (
    *("anneal", "hybrid", "lto", "random", "domain", "enhanced", "exact"),
    *("greedy", "two-stage", "three-stage"),
)


def _space(instance: Instance) -> AnySpace:
    from lto.problems.pods.lsns.space import PodSpace

    return PodSpace(IndexedInstance(instance))


def _method(name: str) -> Method:
    from lto.problems.pods.methods import load_method

    return load_method(name)


def _import_orders(file: Path, keys: Mapping[str, Any]) -> Imported:
    from lto.problems.pods.importing.building import import_orders

    return import_orders(file, keys)


PROBLEM = Problem(
    name=Instance.problem,
    objective_name="throughput",
    objective=throughput,
    figures=figures,
    check=check,
    generate=generate,
    instance_files=folders.INSTANCE_FILES,
    read_instance=folders.read_instance,
    write_instance=folders.write_instance,
    plan_files=folders.PLAN_FILES,
    read_plan=folders.read_plan,
    write_plan=folders.write_plan,
    format=folders.FORMAT,
    space=_space,
    features=FEATURES,
    model=DATA / "models" / "pods.json",
    maximize=True,
    starts=("empty", "greedy"),
    methods=LazyMethods(_METHODS, _method),
    options=Options,
    import_orders=_import_orders,
    reporter=f"{__name__}.report",
)
