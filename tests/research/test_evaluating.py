from pathlib import Path

import pandas as pd
import pytest
import yaml

import lto
from lto.errors import NoEffectWarning
from lto.files.bundled import CONF
from lto.learn.model import Model
from lto.research.evaluating import DEFAULT_COUNT, DEFAULT_TIME_LIMIT_S, evaluate
from tests.problems.pods.builders import random_warehouse
from tests.support import ROOT
from tests.support.commands import UNTRACKED

MODEL_FILE = ROOT / "tests" / "data" / "format-1" / "model.json"
BLANK_MODEL = Model("pods", terms={})


def test_the_defaults_are_those_of_the_command():
    keys = yaml.safe_load((CONF / "evaluate.yaml").read_text())
    assert (keys["count"], keys["time_limit"]) == (DEFAULT_COUNT, DEFAULT_TIME_LIMIT_S)


@pytest.mark.slow
def test_it_gives_the_table_of_the_command_and_writes_nothing(command):
    for seed in (3, 5):
        lto.write_instance(random_warehouse(seed, pods=6, orders=8), f"days/day-{seed}")
    before = set(Path().rglob("*"))
    table = evaluate(
        "days", methods=["lto", "random"], models=["shipped", MODEL_FILE], iterations=1
    )
    assert set(Path().rglob("*")) == before

    keys = ("methods=[lto,random]", f"models=[shipped,{MODEL_FILE}]", "iterations=1", UNTRACKED)
    assert command("evaluate", "instances=days", "out=e", *keys)[0] == 0
    written = pd.read_csv("e/table.csv").fillna({"model": ""})
    assert list(table.columns) == list(written.columns)
    untimed = ["group", "method", "model", "throughput", "interval", "established"]
    assert table[untimed].values.tolist() == written[untimed].values.tolist()


@pytest.mark.slow
def test_each_run_in_a_worker_is_a_solve_with_its_model(small):
    instance = lto.read_instance(small)
    models = {"blank": BLANK_MODEL, "usual": "shipped"}
    options = {"iterations": 1, "seed": 3, "start": "empty", "warehouse": {"robots": 2}}
    runs = evaluate(instance, methods="lto", models=models, jobs=2, full=True, **options).runs

    blank = lto.solve(instance, method="lto", model=BLANK_MODEL, **options).objective
    usual = lto.solve(instance, method="lto", **options).objective
    assert blank != usual
    assert runs[["model", "objective"]].values.tolist() == [["blank", blank], ["usual", usual]]


@pytest.mark.slow
def test_it_generates_instances_of_any_problem():
    table = evaluate(problem="pickers", size="isg2", count=2, methods="nearest")
    assert table[["group", "instances"]].values.tolist() == [["isg2", 2]]


def test_arguments_without_effect_are_warned_of(tiny):
    with pytest.warns(NoEffectWarning) as caught:
        evaluate(tiny, count=2, methods="random", models=[BLANK_MODEL], iterations=0)
    assert [str(warning.message) for warning in caught] == [
        "models has no effect on method=random.",
        "size and count have no effect, since instances are given.",
    ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"method": "lto"}, "takes methods="),
        ({"methods": ["lto", "best"]}, "unknown method 'best'"),
        ({"models": []}, "at least one"),
        ({"models": [3]}, "3 is neither a model nor the path of one"),
        ({"models": "runs:/abc"}, "only the commands read from MLflow"),
        ({"models": Model("totes", {})}, "this model is for 'totes'"),
        ({"models": "shipped", "model": MODEL_FILE}, "either model= or models="),
        ({"jobs": 0}, "jobs: "),
    ],
)
def test_bad_arguments_are_refused(tiny, arguments, message):
    with pytest.raises(lto.InputError, match=message):
        evaluate(tiny, **{"methods": "lto", **arguments})
