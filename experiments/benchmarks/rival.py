"""Running the *rival*: another planner of pods, which the user gives as a command."""

import shlex
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

import lto
from lto.problems.pods.plan import Plan


def run_rival(command: str, instance_folder: Path, seconds: float, seed: int) -> Plan:
    """Have the rival plan an instance, and return its plan. One that breaks a rule ends the run.

    In the `command`, ``{instance}``, ``{seconds}`` and ``{seed}`` stand for the other arguments,
    and ``{plan}`` for the folder to write the plan to.
    """
    instance = lto.read_instance(instance_folder)
    with TemporaryDirectory() as plan_folder:
        words = [
            word.format(instance=instance_folder, plan=plan_folder, seconds=seconds, seed=seed)
            for word in shlex.split(command)
        ]
        subprocess.run(words, check=True, stdout=subprocess.DEVNULL)
        plan: Plan = lto.read_plan(instance, plan_folder)

    if faults := lto.check(instance, plan):
        raise SystemExit(f"the rival's plan for {instance_folder} breaks {faults[0]}")
    return plan
