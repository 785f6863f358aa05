from pathlib import Path

import pandas as pd
import pytest
from mlflow import MlflowClient

import lto
from experiments import __main__ as studies
from experiments.common.study import Study
from lto.cli import exit_status
from tests.support import ROOT

BOOKSHOP = f"instances={ROOT / 'data' / 'examples' / 'bookshop'}"
TWO_ITERATIONS = ("time_limit=null", "iterations=2")
FITTING = ("regression.gamma=[0.001]", "regression.max_features=[3]", "regression.folds=2")
PODS = (BOOKSHOP, *TWO_ITERATIONS)
SORTING = ("size=abc-3", "count=1")
TOTES = ("count=1", *TWO_ITERATIONS)
ENERGY = ("size=tiny", "count=2", *TWO_ITERATIONS)
PICKERS = ("size=isg2", "count=1", "methods=nearest", "time_limit=0")

# By study: its smallest setting, and the rows of its table there.
SMALLEST = {
    "pods/model_size": ([BOOKSHOP, "largest_built=0"], 2),
    "pods/decomposition": ([*PODS, "methods=[random,three-stage]"], 6),
    "pods/selectors": ([*PODS, "methods=[random,enhanced]", "budgets=[2,3]"], 6),
    "pods/coefficients": (["size=small-moderate", "samples=12", *FITTING], 1),
    "pods/errors": ([BOOKSHOP, "plans=2", "stride=1", "candidates=2"], 5),
    "pods/regions": ([*PODS, "regions=2"], 2),
    "pods/schedules": ([*PODS, "methods=[lto,random]"], 2),
    "pods/congestion": ([*PODS, "methods=random"], 2),
    "pods/period_length": ([*PODS, "methods=random", "lengths_s=[30,60]", "horizon_s=300"], 2),
    "pods/neighbourhood_size": ([BOOKSHOP, "blocks=[[2,2]]", "iterations=1", "work=0.01"], 2),
    "pods/storage": ([*PODS, "methods=random", "spare_places=[1]"], 2),
    "pods/stops": ([*PODS, "methods=random"], 2),
    "sorting/methods": ([*SORTING, "methods=[dec,exact,msa,rnd]", "most_orders.exact=2"], 3),
    "sorting/scenarios": ([*SORTING, "counts=[1,2]"], 2),
    "sorting/fleet": ([*SORTING, "fleets=[1,2]"], 4),
    "sorting/layout": ([*SORTING, "methods=dec", "hot_zone=1"], 3),
    "sorting/waves": ([*SORTING, "waves=[1,3]"], 4),
    "sorting/lookahead": ([*SORTING, "lookaheads=[2]"], 3),
    "sorting/disorder": ([*SORTING, "shifted_pct=[0,50]"], 6),
    "totes/methods": ([*TOTES, "size=[I-1,III-2]", "methods=[greedy,exact]"], 3),
    "totes/sensitivity": ([*TOTES, "methods=greedy"], 19),
    "energy/methods": ([*ENERGY, "methods=[two-phase,oracle]"], 2),
    "energy/visits": (ENERGY, 2),
    "energy/waiting": (ENERGY, 2),
    "pickers/methods": ([*PICKERS, "methods=[nearest,anneal]"], 2),
    "pickers/sensitivity": ([*PICKERS, "~factors.robot_kg", "~factors.robot_dm3"], 10),
    "pickers/pickers": ([*PICKERS, "counts=[1,2]"], 6),
    "pickers/zoning": ([*PICKERS, "zones=[[1,1],[2,1]]"], 2),
    "pickers/batches": ([*PICKERS, "copies=2", "durations_s=[300]"], 3),
    "pickers/delays": (PICKERS, 4),
}


def study(name, *overrides):
    return exit_status(lambda: studies.run([name, "jobs=1", *overrides]))


def papers_setting(name):
    return name.replace("/", "/paper/")


def test_every_study_is_tested_and_has_the_papers_setting_too():
    assert sorted([*SMALLEST, *map(papers_setting, SMALLEST)]) == studies.STUDIES


@pytest.mark.slow
@pytest.mark.parametrize("name", SMALLEST)
def test_a_study_writes_its_table_and_figure_under_its_name(name):
    overrides, rows = SMALLEST[name]

    assert study(name, *overrides, "track=false") == 0

    out = Path("outputs", "studies", name)
    assert len(pd.read_csv(out / "table.csv")) == rows
    assert (out / "figure.png").read_bytes().startswith(b"\x89PNG")
    assert (out / "study.txt").read_text() == f"A study of lto: {name}\n"


@pytest.mark.slow
def test_the_papers_settings_are_valid_and_have_their_own_folders(monkeypatch):
    def refuse_to_begin(self, problem, config, record):
        raise lto.InputError(str(config.out))

    monkeypatch.setattr(Study, "__init__", refuse_to_begin)
    for name in map(papers_setting, SMALLEST):
        with pytest.raises(lto.InputError, match=f"outputs/studies/{name}"):
            studies.run([name, "track=false"])


@pytest.mark.slow
def test_a_study_resumes_from_plans_in_folders_named_after_their_labels(capsys):
    words = ["sorting/fleet", *SORTING, "methods=dec", "fleets=[1,2]", "track=false", "out=fleet"]
    assert study(*words) == 0
    folders = sorted(path.name for path in Path("fleet", "plans").glob("abc-3-*/*"))
    assert folders == ["method-dec-robots-1", "method-dec-robots-2"]

    assert study(*words) == 0

    printed = capsys.readouterr()
    assert "2 of 2 plans are finished already" in printed.out + printed.err


@pytest.mark.slow
def test_a_sweep_of_a_study_is_tracked_with_its_tables():
    assert study("pods/stops", *PODS, "methods=random", "-m", "seed=1,2", "out=sweep") == 0

    client = MlflowClient(f"sqlite:///{Path('mlflow.db').resolve()}")
    experiment = client.get_experiment_by_name("lto").experiment_id
    runs = client.search_runs([experiment], "tags.stage = 'study'", order_by=["params.seed"])
    assert len({run.data.tags["mlflow.parentRunId"] for run in runs}) == 1
    for job, run in zip(["0", "1"], runs, strict=True):
        assert run.info.run_name.startswith("pods/stops seed=")
        table = pd.read_csv(Path("sweep", job, "table.csv"))
        assert run.data.metrics["throughput/bookshop/random/one"] == table["throughput"][0]
        files = {file.path for file in client.list_artifacts(run.info.run_id)}
        assert {"table.csv", "figure.png", "runs.csv"} <= files


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["pods/stops", "out=mine"], "would be lost"),
        (["pods/stop"], "'pods/stops'"),
        (["pods/stops", "cuont=2"], "'count'"),
        (["pods/stops", "count"], "is no key=value"),
    ],
)
def test_bad_input_to_a_study_is_named_and_costs_no_file(words, message, capsys):
    Path("mine").mkdir()
    Path("mine/table.csv").write_text("my own")

    assert study(*words) == 2

    assert message in capsys.readouterr().err
    assert Path("mine/table.csv").read_text() == "my own"
