"""Robots carry totes between shelves and a conveyor of stations, for the earliest last return."""

from lto.files.bundled import DATA
from lto.lsns.space import AnySpace
from lto.problems.base import Problem
from lto.problems.totes import tables as folders
from lto.problems.totes.check import check
from lto.problems.totes.generate import generate
from lto.problems.totes.indexed import IndexedInstance
from lto.problems.totes.instance import Instance
from lto.problems.totes.lsns.features import FEATURES
from lto.problems.totes.methods import METHODS
from lto.problems.totes.plan import figures, makespan


def _space(instance: Instance) -> AnySpace:
    from lto.problems.totes.lsns.space import ToteSpace

    return ToteSpace(IndexedInstance(instance))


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
    model=DATA / "models" / "totes.json",
    starts=("greedy", "rules"),
    methods=METHODS,
    reporter=f"{__name__}.report",
)
