"""``lto check``: check a plan against every rule."""

from dataclasses import dataclass
from pathlib import Path

from lto import api
from lto.errors import BROKEN_RULE
from lto.launching.terminal import show_faults
from lto.problems import load_problem


@dataclass(frozen=True)
class Config:
    """The command has no keys."""


def run(config: Config, instance_folder: Path, plan_folder: Path) -> int:
    """Print the plan's faults, or its objective if it has none. Returns the exit status."""
    instance = api.read_instance(instance_folder)
    plan = api.read_plan(instance, plan_folder)
    if faults := api.check(instance, plan):
        show_faults(faults)
        return BROKEN_RULE

    problem = load_problem(instance.problem)
    objective = problem.objective(instance, plan)
    print(f"The plan keeps every rule: {problem.objective_name} {objective}.")
    return 0
