"""Robots carry orders and meet pickers at the racks, for the earliest last robot."""

from lto.files.bundled import DATA
from lto.lsns.space import AnySpace
from lto.problems.base import Problem
from lto.problems.pickers import tables as folders
from lto.problems.pickers.batching import first_batch
from lto.problems.pickers.check import check
from lto.problems.pickers.generate import generate
from lto.problems.pickers.instance import Instance
from lto.problems.pickers.lsns.features import FEATURES
from lto.problems.pickers.methods import METHODS
from lto.problems.pickers.timing import figures, makespan


def _space(instance: Instance) -> AnySpace:
    from lto.problems.pickers.lsns.space import BatchSpace

    return BatchSpace(first_batch(instance))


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
    model=DATA / "models" / "pickers.json",
    starts=("nearest",),
    methods=METHODS,
    reporter=f"{__name__}.report",
)
