"""What each name in ``method=`` runs. Numba and CP-SAT load only for the methods that use them."""

from collections.abc import Callable

from lto.problems.base import Method
from lto.problems.pods.instance import Instance
from lto.problems.pods.layout import Layout
from lto.problems.pods.plan import Plan
from lto.problems.pods.schedule import Schedule
from lto.search.job import Job

Planner = Callable[[Layout, Job], Schedule]


def load_method(name: str) -> Method[Instance, Plan]:
    planner = _planner(name)

    def method(instance: Instance, job: Job) -> Plan:
        layout = Layout(instance)
        return layout.to_plan(planner(layout, job)) if layout.orders else Plan()

    return method


def _planner(name: str) -> Planner:
    if name == "anneal":
        from lto.problems.pods.annealer.run import anneal

        return anneal
    if name == "hybrid":
        from lto.problems.pods.hybrid import hybrid

        return hybrid
    from lto.problems.pods.lsns import run

    return run.greedy_alone if name == "greedy" else run.search
