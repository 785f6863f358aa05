"""Pods visit stations in waves and park anew, for the least energy."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from lto.errors import InputError
from lto.files.bundled import DATA
from lto.lsns.space import AnySpace
from lto.problems.base import Imported, Problem
from lto.problems.energy import tables as folders
from lto.problems.energy.check import check
from lto.problems.energy.generate import generate
from lto.problems.energy.indexed import Floor, Wave
from lto.problems.energy.instance import Instance
from lto.problems.energy.lsns.features import FEATURES
from lto.problems.energy.methods import METHODS, Options
from lto.problems.energy.plan import energy_kj, figures


def _space(instance: Instance) -> AnySpace:
    from lto.problems.energy.lsns.space import WaveSpace

    if not instance.orders:
        raise InputError("an instance without orders has nothing to learn from")
    return WaveSpace(Wave.of(instance, Floor(instance), next(filter(None, instance.arrivals))))


def _import_orders(file: Path, keys: Mapping[str, Any]) -> Imported:
    from lto.problems.energy.importing.building import import_orders

    return import_orders(file, keys)


PROBLEM = Problem(
    name=Instance.problem,
    objective_name="energy",
    objective=energy_kj,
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
    model=DATA / "models" / "energy.json",
    starts=("greedy",),
    methods=METHODS,
    options=Options,
    overrides=("skus", "skus_per_pod", "skew"),
    import_orders=_import_orders,
    reporter=f"{__name__}.report",
)
