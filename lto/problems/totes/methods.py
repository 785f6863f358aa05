"""What each name in ``method=`` runs. Numba and CP-SAT load only for the methods that use them."""

from importlib import import_module

from lto.problems.base import Method
from lto.problems.totes.bound import least_makespan, refuse_crowded_totes
from lto.problems.totes.instance import Instance
from lto.problems.totes.layout import Layout
from lto.problems.totes.plan import Plan
from lto.search.job import Job

_PLANNERS = {
    "anneal": ("routing.run", "anneal"),
    **dict.fromkeys(("lto", "random", "enhanced"), ("lsns.space", "search")),
    "exact": ("models.run", "solve_whole"),
    "mpmd": ("models.run", "solve_by_rotation"),
    "rmha": ("routing.run", "rotate"),
    **dict.fromkeys(("greedy", "rules"), ("routing.run", "in_stages")),
}
METHODS = tuple(_PLANNERS)


def load_method(name: str) -> Method[Instance, Plan]:
    module, function = _PLANNERS[name]
    planner = getattr(import_module(f"{__package__}.{module}"), function)

    def method(instance: Instance, job: Job) -> Plan:
        refuse_crowded_totes(instance)
        if not instance.orders:
            job.monitor.prove(0)
            return Plan()
        layout = Layout(instance)
        job.monitor.prove(least_makespan(layout.floor))
        return layout.plan(planner(layout, job))

    return method
