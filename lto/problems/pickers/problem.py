"""What the commands know of pickers."""

from lto.files.bundled import DATA
from lto.keys import NoKeys
from lto.problems.base import Problem
from lto.problems.method_table import MethodTable, on_first_use
from lto.problems.pickers import KEYS, METHODS, tables
from lto.problems.pickers.check import check
from lto.problems.pickers.generate import generate
from lto.problems.pickers.instance import Instance
from lto.problems.pickers.lsns.features import FEATURES
from lto.problems.pickers.plan import Plan
from lto.problems.pickers.timing import figures, makespan

_PACKAGE = "lto.problems.pickers"

PROBLEM = Problem[Instance, Plan, NoKeys](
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
    starts=("nearest",),
    model=DATA / "models" / "pickers.json",
    methods=MethodTable(_PACKAGE, METHODS),
    reporter=f"{_PACKAGE}.report",
)
