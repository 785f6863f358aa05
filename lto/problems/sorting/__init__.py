"""Robots sort arriving pieces to the collection points of orders, for the earliest last pickup."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from lto.files.bundled import DATA
from lto.lsns.space import AnySpace
from lto.problems.base import Imported, Problem
from lto.problems.sorting import tables as folders
from lto.problems.sorting.check import check
from lto.problems.sorting.generate import generate
from lto.problems.sorting.instance import Instance
from lto.problems.sorting.lsns.features import FEATURES
from lto.problems.sorting.methods import METHODS, Options
from lto.problems.sorting.plan import figures, makespan


def _space(instance: Instance) -> AnySpace:
    from lto.problems.sorting.indexed import IndexedInstance
    from lto.problems.sorting.lsns.space import SortingSpace

    return SortingSpace(IndexedInstance.of(instance))


def _import_orders(file: Path, keys: Mapping[str, Any]) -> Imported:
    from lto.problems.sorting.importing.building import import_orders

    return import_orders(file, keys)


PROBLEM = Problem(
    name=Instance.problem,
    objective_name="makespan",
    objective=makespan,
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
    model=DATA / "models" / "sorting.json",
    starts=("dec", "rule"),
    methods=METHODS,
    options=Options,
    import_orders=_import_orders,
    reporter=f"{__name__}.report",
)
