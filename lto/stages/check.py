"""``lto check``"""

from dataclasses import dataclass
from pathlib import Path

from lto import api
from lto.errors import BROKEN_RULE
from lto.launching.terminal import show_faults
from lto.problems import load_problem


@dataclass(frozen=True)
class Config:
    pass


def run(config: Config, instance_folder: Path, plan_folder: Path) -> int:
    instance = api.read_instance(instance_folder)
    plan = api.read_plan(instance, plan_folder)
    if faults := api.check(instance, plan):
        show_faults(faults)
        return BROKEN_RULE
    problem = load_problem(instance.problem)
    print(
        f"The plan keeps every rule: {problem.objective_name} {problem.objective(instance, plan)}."
    )
    return 0
