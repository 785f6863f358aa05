"""What the commands know of energy."""

from lto.files.bundled import DATA
from lto.problems.base import Problem
from lto.problems.energy import KEYS, METHODS, SolveKeys, tables
from lto.problems.energy.check import check
from lto.problems.energy.generate import generate
from lto.problems.energy.instance import Instance
from lto.problems.energy.lsns.features import FEATURES
from lto.problems.energy.plan import Plan, energy_kj, figures
from lto.problems.method_table import MethodTable, on_first_use

_PACKAGE = "lto.problems.energy"

PROBLEM = Problem[Instance, Plan, SolveKeys](
    name=Instance.problem,
    keys=KEYS,
    objective_name="energy",
    objective=energy_kj,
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
    starts=("greedy",),
    model=DATA / "models" / "energy.json",
    methods=MethodTable(_PACKAGE, METHODS),
    import_orders=on_first_use(_PACKAGE, "importing.building.import_orders"),
    reporter=f"{_PACKAGE}.report",
)
