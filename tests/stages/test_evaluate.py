import shutil
from pathlib import Path

import pandas as pd
import pytest
import yaml

import lto
from lto.files.bundled import CONF
from lto.launching.compared_models import TRAINING_FOLDER
from lto.learn.model import Model, Term, write_model
from lto.stages import evaluate
from tests.support import ROOT
from tests.support.commands import UNTRACKED, summary
from tests.support.stores import children, client, download, runs

QUICK = ("instances=tiny", "methods=[random,lto]", "iterations=1", "out=e")
BLANK_MODEL = Model("pods", terms={})


@pytest.fixture
def no_plots(monkeypatch):
    """Drawing them takes most of a small evaluation's time."""
    monkeypatch.setattr("matplotlib.figure.Figure.savefig", lambda _, path, **keys: path.touch())


def rows_of(table):
    return pd.read_csv(table, keep_default_na=False)[["method", "model"]].values.tolist()


@pytest.mark.slow
def test_it_writes_a_table_a_plot_and_the_plans(command):
    keys = ("size=small-tight", "count=2", "iterations=1", "time_limit=null", UNTRACKED)
    status, printed = command("evaluate", "methods=[lto,random]", "out=e", *keys)
    assert status == 0
    assert "against best %" in printed

    solves = pd.read_csv("e/runs.csv")
    table = pd.read_csv("e/table.csv", index_col="method")
    assert len(solves) == 4
    assert table["throughput"].to_dict() == solves.groupby("method")["objective"].mean().to_dict()
    assert {"select_ms", "repair_ms", "utilization", "picks_per_visit"} < set(table.columns)
    assert Path("e/convergence.png").read_bytes().startswith(b"\x89PNG")

    first_run = solves.iloc[0]
    assert summary(f"e/plans/{first_run['instance']}/lto")["objective"] == first_run["objective"]


@pytest.mark.slow
def test_each_model_plans_with_the_methods_that_read_one(command, small, no_plots):
    write_model(BLANK_MODEL, Path("a/train/model.json"))
    shutil.copytree("a", "b")
    models = "models=[shipped,a/train,b/train/model.json,a/train/model.json]"
    status, printed = command("evaluate", *QUICK, "instances=small", models, UNTRACKED)
    assert status == 0
    assert "The model b/train is b/train/model.json." in printed
    expected = [["random", ""], ["lto", "shipped"], ["lto", "a/train"], ["lto", "b/train"]]
    assert rows_of("e/table.csv") == rows_of("e/runs.csv") == expected

    instance = lto.read_instance(small)
    blank_plan = lto.solve(instance, method="lto", model=BLANK_MODEL, iterations=1).plan
    assert lto.read_plan(instance, "e/plans/small/lto@a-train") == blank_plan
    assert lto.read_plan(instance, "e/plans/small/lto") != blank_plan


@pytest.mark.slow
def test_the_trained_model_joins_and_only_its_plans_are_made_anew(command, tiny, no_plots):
    assert Path(yaml.safe_load((CONF / "train.yaml").read_text())["out"]) == TRAINING_FOLDER
    assert command("evaluate", *QUICK, UNTRACKED)[0] == 0

    for model in (BLANK_MODEL, Model("pods", {"idle": Term("linear", 1)})):
        write_model(model, TRAINING_FOLDER / "model.json")
        _, printed = command("evaluate", *QUICK, UNTRACKED)
        assert "Including the trained model outputs/train/model.json." in printed
        assert "2 of 3 plans are finished already.\n3 of 3: lto (train) on tiny" in printed
        assert rows_of("e/table.csv") == [["random", ""], ["lto", "shipped"], ["lto", "train"]]

    _, printed = command("evaluate", *QUICK, "models=shipped", UNTRACKED)
    assert "2 of 2 plans are finished already." in printed


@pytest.mark.slow
@pytest.mark.parametrize(
    ("model", "reason"),
    [
        (Model("totes", {}), "this model is for 'totes'"),
        (Model("pods", {"mine": Term("linear", 1)}), "needs the feature 'mine'"),
        (None, "outputs/train/model.json: "),
    ],
)
def test_a_trained_model_that_cannot_be_used_is_left_out(command, tiny, no_plots, model, reason):
    TRAINING_FOLDER.mkdir(parents=True)
    if model:
        write_model(model, TRAINING_FOLDER / "model.json")
    status, printed = command("evaluate", *QUICK, UNTRACKED)
    assert status == 0
    assert "The trained model is left out. " in printed
    assert reason in printed
    assert rows_of("e/table.csv") == [["random", ""], ["lto", "shipped"]]


@pytest.mark.slow
def test_a_folder_of_the_first_release_resumes(command, tiny, no_plots, monkeypatch):
    """It has its plans under the method's name, with the digest of model= even for random."""
    monkeypatch.setattr("lto.problems.base.Problem.usual_start", lambda problem, method: "empty")
    model = f"model={ROOT / 'tests/data/format-1/model.json'}"
    assert (
        command("evaluate", *QUICK, model, "time_limit=60", "multi_stop=false", UNTRACKED)[0] == 0
    )
    assert summary("e/plans/tiny/random")["inputs"] == "ad654e4fc9fd22826fc1f95cc968334a"
    assert summary("e/plans/tiny/lto")["method"] == "lto"


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("models=[shipped,absent.json]", "absent.json: "),
        ("models=shipped model=m.json", "either model= or models="),
        ("models=[]", "models: "),
        ("warehouse.robbots=3", "robbots"),
    ],
)
def test_bad_input_leaves_nothing_behind(command, tiny, keys, message):
    status, printed = command("evaluate", *QUICK, *keys.split())
    assert status == 2
    assert message in printed
    assert list(Path().iterdir()) == [Path("tiny")]


@pytest.mark.parametrize("name", ["pairs.csv", "differences.png"])
def test_a_users_file_is_not_replaced(command, tiny, name):
    Path("e").mkdir()
    Path("e", name).write_text("mine")
    assert command("evaluate", *QUICK, UNTRACKED)[0] == 2
    assert Path("e", name).read_text() == "mine"


@pytest.mark.slow
def test_keys_without_effect_are_warned_of_once(command, tiny, no_plots):
    keys = ("methods=[random,greedy]", "models=shipped", "candidates=3", "count=5", UNTRACKED)
    _, printed = command("evaluate", *QUICK, *keys)
    assert [line for line in printed.splitlines() if line.startswith("Warning")] == [
        "Warning: candidates, models have no effect on method=random,greedy.",
        "Warning: size and count have no effect, since instances are given.",
    ]


@pytest.mark.slow
def test_the_figure_is_the_mean_of_the_first_method(command, own_instances, no_plots, monkeypatch):
    outcomes = []
    run = evaluate.run
    monkeypatch.setattr(evaluate, "run", lambda config: outcomes.append(run(config)))
    command("evaluate", *QUICK, own_instances, "methods=[random,greedy]", UNTRACKED)

    means = pd.read_csv("e/runs.csv").groupby("method")["objective"].mean()
    [finished] = outcomes
    assert finished.figure == means["random"] != means["greedy"]
    assert finished.results["greedy throughput"] == means["greedy"]


@pytest.mark.slow
def test_the_parent_run_holds_the_table_and_the_plots(command, tiny, recorded_in_process, no_plots):
    for name in ("a$b%-1", "a$b%-2"):
        shutil.copytree(tiny, f"days/{name}")
    write_model(BLANK_MODEL, Path("mine.json"))
    assert command("evaluate", *QUICK, "instances=days", "models=[shipped,mine.json]")[0] == 0

    [parent] = runs("evaluate")
    metrics = parent.data.metrics
    table = pd.read_csv("e/table.csv")
    for column in ("throughput", "interval", "primal_integral", "against_best_%"):
        section = f"{column.replace('%', 'pct')}/a-b"
        logged = [metrics[f"{section}/{name}"] for name in ("random", "lto-shipped", "lto-mine")]
        assert logged == list(table[column])
    assert metrics["throughput/lto-mine"] == table["throughput"].iloc[-1]

    files = {file.path for file in client().list_artifacts(parent.info.run_id)}
    assert {"table.csv", "runs.csv", "pairs.csv", "convergence.png", "differences.png"} < files
    models = {run.info.run_name: run.data.params["model"] for run in children(parent)}
    assert len(models) == 6
    assert models["lto (mine) on a$b%-2"] == "mine"

    stored = download(parent)
    assert (
        '["models/shipped/model.json","models/mine/model.json"]'
        in (stored / "repeat.sh").read_text()
    )
    assert (stored / "models/mine/model.json").read_text() == Path("mine.json").read_text()


@pytest.mark.slow
def test_a_changed_key_solves_again_and_an_unchanged_one_resumes(command, tiny, no_plots):
    def evaluated(*keys):
        status, printed = command("evaluate", *QUICK, *keys, UNTRACKED)
        assert status == 0, printed
        return "resumed" if "2 of 2 plans are finished already" in printed else "solved"

    assert evaluated() == "solved"
    assert evaluated("search.growth=1.05") == "resumed"
    assert evaluated("search.growth=1.2") == "solved"
    assert evaluated("warehouse.robots=1") == "solved"
    assert evaluated("warehouse.robots=1") == "resumed"
    assert summary("e/plans/tiny/lto")["warehouse"] == {"robots": 1}
    assert evaluated() == "solved"


@pytest.mark.slow
def test_a_solves_name_has_the_keys_of_an_ablation(command, tiny, no_plots, recorded_in_process):
    assert command("evaluate", *QUICK, "search.growth=1.2", "warehouse.robots=1")[0] == 0
    assert [run.info.run_name for run in runs("solve")] == [
        "random on tiny search.growth=1.2 warehouse.robots=1",
        "lto on tiny search.growth=1.2 warehouse.robots=1",
    ]
