"""What every problem must do. A new one needs only a row in `CASES`."""

import json
import math
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

import pytest
from numpy.random import default_rng

import lto
from lto.lsns.sampling import sample_search
from lto.problems import SHIPPED, load_problem
from tests.support import ROOT
from tests.support.plugins import install
from tests.support.solvers import watch_solvers


class Case(NamedTuple):
    size: str
    most_orders: int | None = None  # For a problem whose smallest size is too large for `exact`.


CASES = {
    "pods": Case("small-tight", most_orders=3),
    "sorting": Case("abc-5"),
    "totes": Case("I-3"),
    "energy": Case("tiny"),
    "pickers": Case("isg1"),
    "slotting": Case("small"),
}
EVERY_METHOD = [
    *((name, method) for name in SHIPPED for method in load_problem(name).method_names),
    *(("slotting", method) for method in ("lto", "random", "enhanced", "adaptive")),
]
# For the methods that need more than a few to reach a first pick.
ITERATIONS = {"anneal": 500, "hybrid": 500, "two-stage": 30, "three-stage": 30}
OUTLINE = [
    *("problem.py", "methods.py", "instance.py", "plan.py", "check.py", "tables.py"),
    *("limits.py", "generate.py", "bound.py", "indexed*", "baselines/", "report/"),
    *("lsns/space.py", "lsns/features.py", "lsns/repair.py", "lsns/solution.py"),
    *("annealer/state.py", "annealer/steps.py", "annealer/tuning.py", "annealer/run.py"),
    "annealer/moves*",
]

pytestmark = pytest.mark.filterwarnings("ignore:workers has no effect")
every_problem = pytest.mark.parametrize("name", CASES)
every_method = pytest.mark.parametrize(
    ("name", "method"),
    [
        pytest.param(name, method, marks=[] if method in ("anneal", "lto") else [pytest.mark.slow])
        for name, method in EVERY_METHOD
    ],
)


@pytest.fixture(autouse=True)
def _installed_example(monkeypatch, tmp_path):
    source = ROOT / "examples" / "slotting"
    install(monkeypatch, tmp_path / "site", "slotting", "slotting:PROBLEM", source)


@cache
def instance_of(name):
    case = CASES[name]
    instance = lto.generate(case.size, seed=1, problem=name)
    if case.most_orders is None:
        return instance
    return replace(instance, orders=dict(list(instance.orders.items())[: case.most_orders]))


def solve_on_two_cores(name, method):
    iterations = ITERATIONS.get(method, 3)
    return lto.solve(instance_of(name), method=method, iterations=iterations, workers=2)


first_result = cache(solve_on_two_cores)


def write_both(name):
    result = lto.solve(instance_of(name), method="random", iterations=3, workers=1)
    lto.write_instance(result.instance, "instance")
    lto.write_plan(result, "plan")
    return result


def test_every_problem_that_ships_has_a_case():
    packages = {path.parent.name for path in (ROOT / "lto" / "problems").glob("*/problem.py")}
    assert packages == set(SHIPPED) <= set(CASES)


@pytest.mark.parametrize("name", SHIPPED)
def test_it_has_the_common_outline(name):
    package = ROOT / "lto" / "problems" / name
    assert [part for part in OUTLINE if not any(package.glob(part))] == []


@every_problem
def test_a_seed_gives_its_own_instance(name):
    first, again, other = (
        lto.generate(CASES[name].size, seed=seed, problem=name) for seed in (1, 1, 2)
    )
    assert first == again != other


@every_problem
def test_an_unknown_size_is_refused(name):
    with pytest.raises(lto.InputError, match="size"):
        lto.generate("enormous", problem=name)


@every_problem
def test_an_instance_reads_back_as_it_was_written(name):
    lto.write_instance(instance_of(name), "instance")
    assert lto.read_instance("instance") == instance_of(name)
    written = {path.name for path in Path("instance").iterdir()}
    assert written == set(load_problem(name).instance_files)


@every_method
def test_a_method_gives_a_valid_plan_that_reads_back(name, method):
    problem = load_problem(name)
    instance = instance_of(name)
    result = first_result(name, method)
    lto.write_plan(result, "plan")
    plan = lto.read_plan(instance, "plan")

    assert plan == result.plan
    assert lto.check(instance, plan) == []
    assert problem.objective(instance, plan) == result.objective > 0
    summary = json.loads(Path("plan/summary.json").read_text())
    assert (summary["method"], summary["objective"]) == (method, result.objective)
    if result.bound is not None:
        slack = result.bound - result.objective
        assert slack >= 0 if problem.maximize else slack <= 0


@every_method
def test_a_method_repeats_on_two_cores_and_guards_presolve(name, method, monkeypatch):
    first = first_result(name, method)
    solvers = watch_solvers(monkeypatch)
    again = solve_on_two_cores(name, method)

    assert again.plan == first.plan
    assert solvers or method != "exact"
    for solver in solvers:
        # Workers that race may agree by chance, and so may calls that the clock limits.
        assert solver.parameters.num_workers == 1
        assert solver.parameters.max_time_in_seconds == math.inf
        assert solver.parameters.presolve_inclusion_work_limit == 0


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "method"), [("pickers", "exact"), ("sorting", "dec-exact"), ("totes", "mpmd")]
)
def test_a_search_that_finishes_before_its_time_limit_repeats(name, method):
    first, again = (
        lto.solve(instance_of(name), method=method, time_limit=600, workers=3) for _ in range(2)
    )
    assert first.stopped_by == "finished"
    assert again.plan == first.plan


@every_problem
def test_a_plan_without_its_first_table_fails_the_check(name, command):
    write_both(name)
    assert command("check", "instance", "plan")[0] == 0

    table = Path("plan", next(iter(load_problem(name).plan_files)))
    header, *_ = table.read_text().splitlines()
    table.write_text(f"{header}\n")
    status, printed = command("check", "instance", "plan")
    assert status == 1
    assert "rule" in printed.lower()


@pytest.mark.parametrize("name", SHIPPED)
def test_a_plan_with_any_row_twice_fails_the_check(name):
    result = write_both(name)
    for table_name, rows in vars(result.plan).items():
        broken = replace(result.plan, **{table_name: (*rows, rows[0])})
        assert lto.check(result.instance, broken), table_name


@every_problem
def test_a_report_is_written_or_else_refused(name, command):
    write_both(name)
    status, printed = command("report", "instance", "plan")
    if load_problem(name).reporter is None:
        assert (status, "has no report" in printed) == (2, True)
    else:
        assert status == 0
        assert "function draw(" in Path("report/report.html").read_text("utf-8")
        assert Path("report/pick-lists.xlsx").stat().st_size > 0


@every_problem
def test_the_space_describes_only_the_features_that_are_declared(name):
    problem = load_problem(name)
    space = problem.space(instance_of(name))
    rows = sample_search(space, problem.starts[0], model=None, samples=2, rng=default_rng(0))
    columns = [column for column in rows[0] if column.endswith("__linear")]
    assert {column.removesuffix("__linear") for column in columns} == set(problem.features)
