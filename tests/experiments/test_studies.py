import math
from itertools import combinations
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from mlflow import MlflowClient

import lto
from experiments import __main__ as studies
from experiments.pods.errors import expected_choice, poisson_model
from experiments.pods.measures import measures
from experiments.pods.model_size import papers_formulation
from experiments.pods.schedules import consolidation
from experiments.sorting.disorder import disordered
from experiments.study import Study
from experiments.tables import compared
from lto.cli import exit_status
from lto.problems.pods.indexed import IndexedInstance
from tests.problems.pods.builders import TWO_STATIONS, plan, trip, warehouse
from tests.problems.sorting.builders import wave
from tests.support import ROOT

BOOKSHOP = f"instances={ROOT / 'data' / 'examples' / 'bookshop'}"
GLANCE = (BOOKSHOP, "time_limit=null", "iterations=2")
WAVE = ("size=abc-3", "count=1")
FITTING = ("regression.gamma=[0.001]", "regression.max_features=[3]", "regression.folds=2")
# Each study's smallest setting, and the rows of its table.
TINY = ["size=tiny", "count=2", "time_limit=null", "iterations=2"]
CREW = ["size=isg2", "count=1", "methods=nearest", "time_limit=0"]
SMALLEST = {
    "pods/model_size": ([BOOKSHOP, "largest_built=0"], 2),
    "pods/decomposition": ([*GLANCE, "methods=[random,three-stage]"], 6),
    "pods/selectors": ([*GLANCE, "methods=[random,enhanced]", "budgets=[2,3]"], 3),
    "pods/coefficients": (["size=small-moderate", "samples=12", *FITTING], 1),
    "pods/errors": ([BOOKSHOP, "plans=2", "stride=1", "candidates=2"], 5),
    "pods/regions": ([*GLANCE, "regions=2"], 2),
    "pods/schedules": ([*GLANCE, "methods=[lto,random]"], 2),
    "pods/congestion": ([*GLANCE, "methods=random"], 2),
    "pods/period_length": ([*GLANCE, "methods=random", "lengths_s=[30,60]", "horizon_s=300"], 2),
    "pods/neighbourhood_size": ([BOOKSHOP, "blocks=[[2,2]]", "iterations=1", "work=0.01"], 2),
    "pods/storage": ([*GLANCE, "methods=random", "spare_places=[1]"], 2),
    "pods/stops": ([*GLANCE, "methods=random"], 2),
    "sorting/methods": ([*WAVE, "methods=[dec,exact,msa,rnd]", "most_orders.exact=2"], 3),
    "sorting/scenarios": ([*WAVE, "counts=[1,2]"], 2),
    "sorting/fleet": ([*WAVE, "fleets=[1,2]"], 4),
    "sorting/layout": ([*WAVE, "methods=dec", "hot_zone=1"], 3),
    "sorting/waves": ([*WAVE, "waves=[1,3]"], 4),
    "sorting/lookahead": ([*WAVE, "lookaheads=[2]"], 3),
    "sorting/disorder": ([*WAVE, "shifted_pct=[0,50]"], 6),
    "totes/methods": (["size=[I-1,III-2]", "count=1", *GLANCE[1:], "methods=[greedy,exact]"], 3),
    "totes/sensitivity": (["count=1", "methods=greedy"], 19),
    "energy/methods": ([*TINY, "methods=[two-phase,oracle]"], 2),
    "energy/visits": (TINY, 2),
    "energy/waiting": (TINY, 2),
    "pickers/methods": ([*CREW, "methods=[nearest,anneal]"], 2),
    "pickers/sensitivity": ([*CREW, "~factors.robot_kg", "~factors.robot_dm3"], 10),
    "pickers/pickers": ([*CREW, "counts=[1,2]"], 6),
    "pickers/zoning": ([*CREW, "zones=[[1,1],[2,1]]"], 2),
    "pickers/batches": ([*CREW, "copies=2"], 6),
    "pickers/delays": (CREW, 4),
}


def study(name, *overrides):
    return exit_status(lambda: studies.run([name, "jobs=1", *overrides]))


@pytest.mark.parametrize("name", SMALLEST)
def test_a_study_writes_its_table_and_figure(name):
    overrides, rows = SMALLEST[name]
    assert study(name, *overrides, "track=false") == 0
    out = Path("outputs", "studies", name)
    assert len(pd.read_csv(out / "table.csv")) == rows
    assert (out / "figure.png").read_bytes().startswith(b"\x89PNG")


def test_every_study_has_the_papers_setting_too(monkeypatch):
    def refuse_to_begin(self, problem, config, record):
        raise lto.InputError(str(config.out))

    papers = [name.replace("/", "/paper/") for name in SMALLEST]
    assert sorted([*SMALLEST, *papers]) == studies.STUDIES
    monkeypatch.setattr(Study, "__init__", refuse_to_begin)
    for name in papers:
        with pytest.raises(lto.InputError, match=f"outputs/studies/{name}"):
            studies.run([name, "track=false"])


def test_a_sweep_of_a_study_is_tracked_with_its_tables():
    assert study("pods/stops", *SMALLEST["pods/stops"][0], "-m", "seed=1,2", "out=sweep") == 0
    client = MlflowClient(f"sqlite:///{Path('mlflow.db').resolve()}")
    experiment = client.get_experiment_by_name("lto").experiment_id
    runs = client.search_runs([experiment], "tags.stage = 'study'", order_by=["params.seed"])
    assert len({run.data.tags["mlflow.parentRunId"] for run in runs}) == 1
    for job, run in zip("01", runs, strict=True):
        table = pd.read_csv(Path("sweep", job, "table.csv"))
        assert run.data.metrics["throughput/bookshop/random/one"] == table["throughput"][0]
        files = {file.path for file in client.list_artifacts(run.info.run_id)}
        assert {"table.csv", "figure.png", "runs.csv"} <= files


def test_bad_input_to_a_study_is_named_and_costs_no_file(capsys):
    Path("mine").mkdir()
    Path("mine/table.csv").write_text("my own")
    for words in (["pods/stops", "out=mine"], ["pods/stop"], ["pods/stops", "cuont=2"]):
        assert study(*words) == 2
    printed = capsys.readouterr().err
    assert all(words in printed for words in ("would be lost", "'pods/stops'", "'count'"))
    assert Path("mine/table.csv").read_text() == "my own"


def test_changes_are_paired_by_instance():
    runs = pd.DataFrame({"instance": [*"aabb"], "way": [*"xyyx"], "units": [100, 110, 260, 200]})
    table = compared(runs, ["way"], ["units"], base="x")
    assert table.loc["y"].tolist() == [185, 20, pytest.approx(12.706 * 10, abs=0.1)]


def test_the_measures_of_a_plan():
    orders = {"single": {"a": 1}, "pair": {"a": 2, "b": 1}, "other": {"a": 1}}
    instance = warehouse({"P": {"a": 4}, "Q": {"b": 1}}, orders, TWO_STATIONS)
    picks = [("single", "a", "P", "W", 1, 1), ("pair", "a", "P", "W", 1, 2)]
    picks += [("pair", "b", "Q", "W", 3, 1), ("other", "a", "P", "V", 2, 1)]
    planned = plan(trip("P", 0, ("W", 1), ("V", 2)) + trip("Q", 2, ("W", 3)), picks)
    assert lto.check(instance, planned) == []
    assert measures(instance, planned) | consolidation(instance, planned) == {
        "metres_per_unit": (40 + 20) / 5,
        "single_unit_share": 2 / 3,
        "open_s_per_unit": 60 / 5,
        "stops_per_trip": 1.5,
        "units_per_trip": 2.5,
        "pods_with_several_stops": 0.5,
        "pods_with_several_trips": 0,
        "orders_per_visit": 4 / 3,
        "order_pairs": 1,
        "within_order": 1,
        "singles_riding_along": 0.5,
    }


def test_the_papers_model_of_one_pick():
    # One x, v, f, g and z, and four arcs. (2) to (4), two nodes, a bin, four intersections,
    # and (9) to (14).
    layout = IndexedInstance(warehouse({"P": {"a": 1}}, {"O": {"a": 1}}, periods=1))
    assert papers_formulation(layout) == (5 + 4, 3 + 2 + 1 + 4 + 6)


def test_disorder_grows_from_a_sequence_of_whole_orders():
    instance = wave(["AB", "CD", "EF", "GH", "IJ"], "JIHGFEDCBA", (1,), robots=1)
    none, one = ("".join(disordered(instance, pct, seed=1).pieces) for pct in (0, 10))
    assert none == "ABCDEFGHIJ" != one
    assert any(one.replace(sku, "") == none.replace(sku, "") for sku in none)


def test_the_expected_best_of_some_candidates():
    judged, actual = np.random.default_rng(0).random((2, 6))
    draws = [actual[max(draw, key=judged.__getitem__)] for draw in combinations(range(6), 3)]
    assert expected_choice(judged, actual, 3) == pytest.approx(np.mean(draws))
    theory = poisson_model(0.24)
    simulated = np.random.default_rng(0).poisson(0.24, (20_000, 100)).max(axis=1).mean()
    assert theory["exact"][:3:2].tolist() == [0.24, pytest.approx(simulated, abs=0.02)]
    assert math.isclose(theory["formula"][50], 30, abs_tol=2)
