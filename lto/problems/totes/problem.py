"""The tote problem, as the commands see it."""

from lto.files.bundled import DATA
from lto.keys import NoKeys
from lto.problems.base import Problem
from lto.problems.method_table import MethodTable, on_first_use
from lto.problems.totes import KEYS, METHODS, tables
from lto.problems.totes.check import check
from lto.problems.totes.generate import generate
from lto.problems.totes.instance import Instance
from lto.problems.totes.lsns.features import FEATURES
from lto.problems.totes.plan import Plan, figures, makespan

_PACKAGE = "lto.problems.totes"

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
    starts=("greedy", "rules"),
    model=DATA / "models" / "totes.json",
    methods=MethodTable(_PACKAGE, METHODS),
    reporter=f"{_PACKAGE}.report",
)
