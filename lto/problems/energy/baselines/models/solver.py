"""How CP-SAT is set up for the baselines' models."""

from dataclasses import replace

from ortools.sat.python.cp_model import CpModel

from lto.runtime.cp_sat import Outcome
from lto.runtime.job import Job
from lto.runtime.whole_model import solve_within_limits

PARAMETERS = {"linearization_level": 2, "cp_model_probing_level": 0, "symmetry_level": 0}


def solve_on_one_core(model: CpModel, job: Job, share: float) -> Outcome | None:
    """Solve a model with a `share` of the job's limits. The outcome is None after Ctrl-C.

    On one core, CP-SAT keeps to the linear relaxation that these models need.
    """
    one_core = replace(job, workers=1)
    return solve_within_limits(model, one_core, lambda _: None, share, **PARAMETERS)
