"""What each name in ``method=`` runs."""

from dataclasses import dataclass
from typing import Any

from lto.problems.base import SEARCHES, planners
from lto.problems.sorting.instance import Instance
from lto.problems.sorting.plan import Plan
from lto.runtime.job import Job

_PLANNERS = {
    "anneal": "annealer.run.anneal",
    **dict.fromkeys(SEARCHES, "lsns.space.improve"),
    "exact": "baselines.exact.solve_whole_wave",
    "dec-exact": "baselines.exact.solve_in_stages",
    **dict.fromkeys(("msa", "msa-single"), "online.run.sort_online"),
    **dict.fromkeys(
        (
            *("dec", "rule", "rnd", "heu-rnd", "rnd-heu"),
            *("dec-lof", "dec-sof", "dec-ron", "dec-bof", "dec-le", "dec-lof-le"),
        ),
        "planning.by_priorities",
    ),
}


@dataclass(frozen=True)
class Options:
    lookahead: int
    scenarios: int | None


def _run(planner: Any, instance: Instance, job: Job) -> Plan:
    from lto.problems.sorting.planning import plan_with

    return plan_with(planner, instance, job)


METHODS = planners(__package__, _PLANNERS, _run)
