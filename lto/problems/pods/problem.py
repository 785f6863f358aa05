"""All that the commands know of pods: how to read, write, check, solve and report them."""

from collections.abc import Mapping
from pathlib import Path

from lto.files.bundled import DATA
from lto.problems.base import Problem
from lto.problems.method_table import MethodTable, on_first_use
from lto.problems.pods import KEYS, METHODS, SolveKeys, tables
from lto.problems.pods.check import check
from lto.problems.pods.generate import generate
from lto.problems.pods.instance import Instance
from lto.problems.pods.lsns.features import FEATURES
from lto.problems.pods.plan import Plan, figures, throughput

_PACKAGE = "lto.problems.pods"


def _advice(figures: Mapping[str, float], folder: Path) -> list[str]:
    """What to tell the user about the plan in `folder`, whose summary has these figures."""
    if not figures["unserved_orders"]:
        return []
    return [f"{folder / 'unserved.csv'} says why each order is left out."]


PROBLEM = Problem[Instance, Plan, SolveKeys](
    name=Instance.problem,
    keys=KEYS,
    objective_name="throughput",
    maximize=True,
    objective=throughput,
    figures=figures,
    check=check,
    generate=generate,
    instance_files=tables.INSTANCE_FILES,
    read_instance=tables.read_instance,
    write_instance=tables.write_instance,
    plan_files=tables.PLAN_FILES,
    read_plan=tables.read_plan,
    write_plan=tables.write_plan,
    format=tables.FORMAT,
    space=on_first_use(_PACKAGE, "lsns.space.space_of"),
    features=FEATURES,
    starts=("empty", "greedy"),
    model=DATA / "models" / "pods.json",
    methods=MethodTable(_PACKAGE, METHODS),
    import_orders=on_first_use(_PACKAGE, "importing.building.import_orders"),
    reporter=f"{_PACKAGE}.report",
    solves_in_parts=lambda keys: keys.regions > 1,
    advice=_advice,
)
