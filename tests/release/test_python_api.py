"""Programs written against release 361dcee. Keep them for good: add to them, and change none."""

from dataclasses import dataclass, replace
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest
from ortools.sat.python.cp_model import CpModel

import lto
from lto import kit
from lto.problems import load_problem
from tests.support import ROOT
from tests.support.plugins import install

BOOKSHOP = ROOT / "data" / "examples" / "bookshop"
RELEASED_KIT = ROOT / "tests" / "data" / "released-kit"

NAMES = """Fault HolisticRegressor InputError Result Sorter check generate import_orders
    read_instance read_plan solve write_instance write_plan"""
KIT_NAMES = """Anchors Menu Problem Repair count feature identifier number read_settings read_table
    run_cp_sat write_settings write_table"""
METHODS = {
    "pods": "anneal hybrid lto random domain enhanced exact greedy two-stage three-stage",
    "sorting": """anneal lto random enhanced exact dec-exact msa msa-single dec rule rnd heu-rnd
        rnd-heu dec-lof dec-sof dec-ron dec-bof dec-le dec-lof-le""",
    "totes": "anneal lto random enhanced exact mpmd rmha greedy rules",
    "energy": """anneal lto random enhanced oracle two-phase integrated stochastic fewest-visits
        matheuristic wait-and-see""",
    "pickers": "anneal lto random enhanced exact crg crg-timed cg nearest",
}
STUDIES = {
    "pods": """coefficients congestion decomposition errors model_size neighbourhood_size
        period_length regions schedules selectors stops storage""",
    "sorting": "disorder fleet layout lookahead methods scenarios waves",
    "totes": "methods sensitivity",
    "energy": "methods visits waiting",
    "pickers": "batches delays methods pickers sensitivity zoning",
}


@dataclass
class Data:
    size: str
    starts: str
    instance_attributes: str
    plan_tables: dict[str, str]


DATA = {
    "pods": Data(
        size="small-tight",
        starts="empty greedy",
        instance_attributes="warehouse stations pods inventory orders terms",
        plan_tables={
            "moves": "pod origin target period",
            "picks": "order sku pod station period quantity",
        },
    ),
    "sorting": Data(
        size="abc-5",
        starts="dec rule",
        instance_attributes="warehouse points orders pieces",
        plan_tables={"deliveries": "piece order point robot slot"},
    ),
    "totes": Data(
        size="I-3",
        starts="greedy rules",
        instance_attributes="warehouse stations totes robots orders",
        plan_tables={
            "assignments": "order station",
            "stops": "robot step action tote start_s",
            "entries": "tote entry_s",
            "picks": "tote station start_s",
        },
    ),
    "energy": Data(
        size="tiny",
        starts="greedy",
        instance_attributes="warehouse aisles slots stations pods inventory orders demand",
        plan_tables={"assignments": "order wave station", "visits": "wave pod station slot"},
    ),
    "pickers": Data(
        size="isg1",
        starts="nearest",
        instance_attributes="warehouse racks robots pickers skus inventory orders releases",
        plan_tables={
            "assignments": "order batch robot",
            "stops": "batch robot step rack turn",
            "picks": "batch robot rack sku quantity",
            "walks": "batch picker step rack",
        },
    ),
}


def few_orders(count=4):
    instance = lto.generate("small-tight")
    return replace(instance, orders=dict(list(instance.orders.items())[:count]))


def test_the_names():
    assert set(NAMES.split()) <= set(lto.__all__) & set(dir(lto))
    assert set(KIT_NAMES.split()) <= set(kit.__all__) & set(dir(kit))
    assert issubclass(lto.InputError, ValueError)


@pytest.mark.parametrize("problem", METHODS)
def test_the_methods(problem):
    """The contract test solves by every method that a problem has."""
    assert set(METHODS[problem].split()) <= set(load_problem(problem).method_names)


def test_the_studies(capsys):
    assert import_module("experiments.__main__").run(["--help"]) == 0
    offered = set(capsys.readouterr().out.split())
    for problem, studies in STUDIES.items():
        for study in studies.split():
            assert {f"{problem}/{study}", f"{problem}/paper/{study}"} <= offered


@pytest.mark.parametrize("problem", DATA)
def test_instances_plans_and_starts(problem):
    data = DATA[problem]
    instance = lto.generate(size=data.size, seed=2, problem=problem)
    assert instance.problem == problem
    assert set(data.instance_attributes.split()) <= set(vars(instance))

    for start in data.starts.split():
        small = few_orders() if problem == "pods" else instance
        plan = lto.solve(small, method="random", start=start, iterations=2).plan
    for table, columns in data.plan_tables.items():
        first_row = getattr(plan, table)[0]
        assert first_row._fields[: len(columns.split())] == tuple(columns.split())


def test_reading_solving_checking_and_writing():
    instance = lto.read_instance(folder=BOOKSHOP)
    result = lto.solve(
        instance=instance,
        method="enhanced",
        time_limit=600,
        iterations=2,
        stall=5,
        seed=1,
        workers=1,
        start="empty",
        model=str(ROOT / "tests" / "data" / "format-1" / "model.json"),
        candidates=2,
    )
    assert isinstance(result, lto.Result)
    assert (result.problem, result.method, result.seed) == ("pods", "enhanced", 1)
    assert (result.iterations, result.stopped_by, result.instance) == (2, "iterations", instance)
    assert result.gap == pytest.approx(1 - result.objective / result.bound, abs=1e-6)
    assert 0 < result.figures["utilization"] < 1
    last = result.history[-1]
    assert (last.objective, last.iteration <= 2) == (result.objective, True)
    assert last.seconds < result.seconds + 0.001

    lto.write_instance(instance=instance, folder="instance")
    lto.write_plan(result=result, folder=Path("plan"))
    plan = lto.read_plan(instance=instance, folder="plan")
    assert lto.check(instance=instance, plan=plan) == []
    fault, *_ = lto.check(instance, replace(plan, moves=()))
    assert fault == lto.Fault(
        rule=fault.rule, name=fault.name, place=fault.place, detail=fault.detail
    )


def test_the_parts_of_a_pod_instance():
    instance = lto.read_instance(BOOKSHOP)
    station = next(iter(instance.stations.values()))
    assert station._fields[:4] == ("x_m", "y_m", "open_orders", "queue_places")
    assert next(iter(instance.pods.values()))._fields == ("x_m", "y_m")
    terms = instance.terms_of("any order")
    assert (terms.release_period, terms.due_period, terms.priority) == (None, None, 0)


def test_the_keys_of_pods():
    instance = few_orders(12)
    first = lto.solve(instance, iterations=300, multi_stop=False, window=20)
    assert all("home" in (move.origin, move.target) for move in first.plan.moves)

    lto.write_plan(first, "first")
    kept = {pick for pick in first.plan.picks if pick.period <= 4}
    for keep in (first.plan, "first", Path("first")):
        again = lto.solve(instance, iterations=300, seed=1, keep=keep, keep_until=4)
        assert {pick for pick in again.plan.picks if pick.period <= 4} == kept != set()

    for split in ("learned", "random"):
        apart = lto.solve(instance, iterations=300, workers=1, regions=2, split=split)
        assert "throughput_of_regions" in apart.figures


def test_the_keys_of_sorting_and_energy():
    wave = lto.generate("abc-15", problem="sorting")
    near, far = (
        lto.solve(wave, method="msa", lookahead=n, scenarios=2, iterations=1) for n in (1, 60)
    )
    assert near.plan != far.plan

    floor = lto.generate("tiny", problem="energy", skus=6, skus_per_pod=2, skew=1)
    assert (len(floor.demand), max(map(len, floor.inventory.values()))) == (6, 2)
    assert lto.solve(floor, iterations=50, scenarios=1).objective > 0


def test_a_key_of_another_problem_may_stand_at_its_default():
    totes = lto.generate("I-1", problem="totes")
    defaults = {"regions": 1, "split": "learned", "multi_stop": True, "window": None}
    defaults |= {"keep": None, "keep_until": None, "lookahead": 120, "scenarios": None}
    assert lto.solve(totes, method="greedy", **defaults).objective > 0
    with pytest.raises(lto.InputError, match="lookahead= has no meaning for the problem 'totes'"):
        lto.solve(totes, lookahead=5)


def test_importing():
    Path("export.csv").write_text(
        "A;B;C;D;E;F;G;H\n"
        "o1;s1;2,0;open;04/03/2026 06:01;04/03/2026 06:09;1;p1\n"
        "o1;s2;1,0;open;04/03/2026 06:01;04/03/2026 06:09;1;p1\n"
    )
    roles = ("order", "sku", "quantity", "status", "release", "due", "priority", "location")
    columns = dict(zip(roles, "ABCDEFGH", strict=True))
    tables = {
        "inventory": "pod,sku,quantity\np1,s1,5\np1,s2,5\n",
        "pods": "pod,x_m,y_m\np1,3,3\n",
        "stations": "station,x_m,y_m,open_orders\nw1,0,0,4\n",
        "points": "point,round_trip\nc1,3\n",
        "pieces": "sku\ns1\ns2\ns1\n",
    }
    for name, text in tables.items():
        Path(f"{name}.csv").write_text(text)
    Path("own.yaml").write_text("robots: 3\n")

    instance, notes = lto.import_orders(
        file="export.csv",
        problem="pods",
        columns=columns,
        layout="table",
        sheet=None,
        encoding="cp1250",
        decimal="comma",
        dates="day-first",
        start="2026-03-04 06:00",
        urgent="lowest",
        warehouse="own.yaml",
        inventory="inventory.csv",
        pods="pods.csv",
        stations="stations.csv",
        periods=40,
        seed=1,
    )
    assert (instance.orders, list(instance.stations)) == ({"o1": {"s1": 2, "s2": 1}}, ["w1"])
    assert (instance.warehouse.periods, instance.warehouse.robots, bool(notes)) == (40, 3, True)

    plain = {"columns": {"order": "A", "sku": "B", "quantity": "C"}, "seed": 1, "wave": 5}
    own = {"points": "points.csv", "pieces": "pieces.csv", "warehouse": "own.yaml"}
    wave = lto.import_orders(
        "export.csv", problem="sorting", sortable=True, sample=1, **own, **plain
    )
    assert (wave.instance.pieces, wave.instance.points) == (("s1", "s2", "s1"), {"c1": 3})
    floor = lto.import_orders("export.csv", problem="energy", inventory="inventory.csv", **plain)
    assert (list(floor.instance.inventory), bool(floor.notes)) == (["p1"], True)


@pytest.mark.parametrize("method", ["msa", "msa-single", "rule", "rnd"])
def test_the_sorter(method):
    orders = {"o1": {"a": 1, "b": 1}}
    sorter = lto.Sorter(
        orders=orders, points={"c1": 3}, robots=1, method=method, scenarios=2, seed=1
    )
    first = sorter.place(sku="a", upcoming=["b"])
    assert first._asdict() == {"piece": 1, "order": "o1", "point": "c1", "robot": 1, "slot": 1}
    assert sorter.place("b").slot == 4


def test_the_regressor():
    X = np.random.default_rng(0).random((30, 3))
    regressor = lto.HolisticRegressor(gamma=0, max_features=1, max_correlation=0.9, groups="abc")
    assert regressor.fit(X=X, y=2 * X[:, 1]).coef_ == pytest.approx([0, 2, 0])
    assert regressor.predict(X=X) == pytest.approx(2 * X[:, 1])


@pytest.fixture
def released_example(monkeypatch, tmp_path):
    name = "released_slotting"
    install(monkeypatch, tmp_path / "site", name, f"{name}:PROBLEM", RELEASED_KIT)
    return import_module(name)


def test_the_released_example_of_the_kit(released_example):
    instance = lto.generate("small", problem="released_slotting")
    lto.write_instance(instance, "store")
    result = lto.solve(lto.read_instance("store"), iterations=10)
    lto.write_plan(result, "plan")
    assert lto.check(instance, lto.read_plan(instance, "plan")) == []
    assert result.objective < result.history[0].objective


@dataclass(frozen=True)
class Options:
    lookahead: int
    scenarios: int | None


def test_every_field_of_a_problem_and_of_a_job(released_example, monkeypatch):
    jobs = []

    def own_method(instance, job):
        jobs.append(job)
        plan = released_example.Space(instance).start(job.start, job.monitor)
        while not job.monitor.stopped_by:
            job.monitor.record(released_example.metres(instance, plan))
        return plan

    problem = replace(
        released_example.PROBLEM,
        maximize=False,
        figures=lambda instance, plan: {"shelves": len(plan)},
        format=1,
        starts=("mine",),
        model=None,
        methods={"own": own_method},
        options=Options,
        overrides=("skus",),
        generate=lambda size, seed, skus: released_example.generate(skus, seed),
        import_orders=lambda file, keys: (file, keys),
        reporter=None,
    )
    monkeypatch.setattr("lto.problems._installed", lambda name: problem)

    instance = lto.generate("any", problem=problem.name, skus="large")
    result = lto.solve(instance, iterations=3, workers=2, candidates=5, scenarios=7)
    assert (result.method, result.iterations, result.figures["shelves"]) == ("own", 3, 60)
    [job] = jobs
    assert (job.method, job.start, job.workers, job.candidates) == ("own", "mine", 2, 5)
    assert (job.options.lookahead, job.options.scenarios) == (120, 7)
    assert isinstance(job.options, Options)
    assert (job.model.terms, 0 <= job.rng.random() < 1) == ({}, True)
    assert lto.import_orders("a", problem=problem.name, seed=1) == (Path("a"), {"seed": 1})


@dataclass(frozen=True)
class Warehouse:
    shelf_m: float


def test_the_keywords_of_the_kit(released_example, monkeypatch):
    kit.write_table(path=Path("t.csv"), columns=("id", "n", "x"), rows=[("007", 2, 1.5)])
    columns = {"id": kit.identifier, "n": kit.count, "x": kit.number}
    assert list(kit.read_table(path=Path("t.csv"), columns=columns, optional=())) == [
        ("007", 2, 1.5)
    ]
    kit.write_settings(path=Path("w.yaml"), problem="mine", version=1, record=Warehouse(2.0))
    assert kit.read_settings(path=Path("w.yaml"), kind=Warehouse, newest_format=1) == Warehouse(2.0)

    both = np.arange(2)
    pairs = kit.feature(name="f", values=[1, 2], elements=both, partners=both)
    simple = kit.Menu.of_kinds(lambda: [pairs], (both, 1))
    fields = ("keys", "kinds", "required", "quotas", "element_needs", "need_options", "options")
    menu = kit.Menu(describe=simple.describe, **{name: getattr(simple, name) for name in fields})
    assert (menu.features, menu.needs_of(0), menu.counts(both == 0).tolist()) == ([pairs], [], [1])

    def repair(space, plan, anchor, keys, effort):
        model = CpModel()
        model.maximize(model.new_int_var(0, 3, ""))
        solver, found, proven = kit.run_cp_sat(model=model, effort=effort, cp_model_presolve=True)
        assert (solver.objective_value, found, proven) == (3, True, True)
        return kit.Repair(solution=plan, gain=0, proven=proven)

    monkeypatch.setattr(released_example.Space, "repair", repair)
    assert lto.solve(released_example.generate("small", 0), iterations=1).iterations == 1
