"""What the commands know of sorting."""

from lto.files.bundled import DATA
from lto.problems.base import Problem
from lto.problems.method_table import MethodTable, on_first_use
from lto.problems.sorting import KEYS, METHODS, SolveKeys, tables
from lto.problems.sorting.check import check
from lto.problems.sorting.generate import generate
from lto.problems.sorting.instance import Instance
from lto.problems.sorting.lsns.features import FEATURES
from lto.problems.sorting.plan import Plan, figures, makespan

_PACKAGE = "lto.problems.sorting"

PROBLEM = Problem[Instance, Plan, SolveKeys](
    name=Instance.problem,
    keys=KEYS,
    objective_name="makespan",
    objective=makespan,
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
    starts=("dec", "rule"),
    model=DATA / "models" / "sorting.json",
    methods=MethodTable(_PACKAGE, METHODS),
    import_orders=on_first_use(_PACKAGE, "importing.building.import_orders"),
    reporter=f"{_PACKAGE}.report",
)
