"""What each name in ``method=`` runs. Numba and CP-SAT load only for the methods that use them."""

from importlib import import_module

from lto.problems.base import Method
from lto.problems.sorting.instance import Instance
from lto.problems.sorting.plan import Plan
from lto.search.job import Job

_PLANNERS = {
    "anneal": ("annealer.run", "anneal"),
    **dict.fromkeys(("lto", "random", "enhanced"), ("lsns.space", "search")),
    "exact": ("exact", "solve_whole_wave"),
    "dec-exact": ("exact", "solve_in_stages"),
    **dict.fromkeys(("msa", "msa-single"), ("online.run", "sort_online")),
    **dict.fromkeys(
        (
            *("dec", "rule", "rnd", "heu-rnd", "rnd-heu"),
            *("dec-lof", "dec-sof", "dec-ron", "dec-bof", "dec-le", "dec-lof-le"),
        ),
        ("planning", "by_priorities"),
    ),
}
METHODS = tuple(_PLANNERS)


def load_method(name: str) -> Method[Instance, Plan]:
    from lto.problems.sorting.planning import plan_with

    module, function = _PLANNERS[name]
    planner = getattr(import_module(f"{__package__}.{module}"), function)

    def method(instance: Instance, job: Job) -> Plan:
        return plan_with(planner, instance, job)

    return method
