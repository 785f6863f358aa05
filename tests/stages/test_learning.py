import json
from pathlib import Path

import pandas as pd
import pytest

import lto
from lto.files.bundled import DATA
from lto.learn.model import read_model
from lto.learn.samples import read_samples
from lto.problems.pods.problem import PROBLEM
from tests.problems.pods.builders import random_warehouse

OWN = ("instances=own", "track=false")
SMALL_GRID = ("regression.gamma=[0.001]", "regression.max_features=[3]")


@pytest.fixture(autouse=True)
def _own_instances():
    for seed in (3, 5, 7, 8):
        lto.write_instance(random_warehouse(seed, pods=20, orders=30), f"own/day {seed}")


def shards(folder):
    return {path.name: path.stat().st_ino for path in Path(folder).glob("*.parquet")}


def test_collect_resumes_and_gives_the_same_samples_on_any_number_of_workers(command):
    assert command("collect", "samples=28", "workers=2", "out=s", *OWN)[0] == 0
    whole, before = read_samples([Path("s")], "pods"), shards("s")
    assert (len(whole), whole["instance"].nunique()) == (28, 4)
    assert {f"{feature}__log" for feature in PROBLEM.features} < set(whole.columns)

    Path("s/shard-00001.parquet").unlink()
    Path("s/shard-00002.parquet").write_bytes(b"damaged")
    status, printed = command("collect", "samples=28", "workers=1", "out=s", *OWN)
    assert (status, "18 of 28 samples" in printed.splitlines()) == (0, True)
    pd.testing.assert_frame_equal(read_samples([Path("s")], "pods"), whole)

    assert command("collect", "samples=40", "workers=1", "out=s", *OWN)[0] == 0
    pd.testing.assert_frame_equal(read_samples([Path("s")], "pods")[:28], whole)
    assert shards("s")["shard-00000.parquet"] == before["shard-00000.parquet"]


def test_collect_refuses_to_mix_settings(command):
    options = ("samples=2", "workers=1", "size=small-tight", "track=false")
    assert command("collect", *options)[0] == 0
    status, printed = command("collect", "seed=1", *options)
    assert (status, "differ in seed" in printed) == (2, True)


def test_fit_reports_held_out_scores_and_writes_a_model_that_solves(command):
    command("collect", "samples=48", "workers=1", *OWN)
    status, printed = command("fit", "out=m.json", "workers=1", "track=false", *SMALL_GRID)
    model = json.loads(Path("m.json").read_text())
    assert (status, model["format"], model["training"]["samples"]) == (0, 1, 48)
    assert "ordinary least squares" in printed
    assert 0 < len(model["terms"]) <= 3
    instance = lto.read_instance("own/day 3")
    assert lto.solve(instance, method="lto", model="m.json", iterations=3).objective > 0


def test_train_collects_each_round_with_the_model_before(command):
    options = ("samples=60", "rounds=2", "workers=1", "out=t", *OWN, *SMALL_GRID)
    assert command("train", *options)[0] == 0
    used = [json.loads(Path(f"t/round-{k}/collection.json").read_text())["model"] for k in (1, 2)]
    assert used == [None, json.loads(Path("t/round-1/model.json").read_text())["terms"]]
    model = read_model(Path("t/model.json"), "pods", PROBLEM.features)
    assert model.training["samples"] == 60

    before = shards("t/round-2")
    assert command("train", *options)[0] == 0
    assert shards("t/round-2") == before


def test_the_shipped_model_beats_random_selection_and_its_own_opposite():
    shipped = json.loads((DATA / "models" / "pods.json").read_text())
    for term in shipped["terms"].values():
        term["coefficient"] *= -1
    Path("opposite.json").write_text(json.dumps(shipped))
    instance = lto.generate("medium-moderate", seed=11)
    learned, random, opposite = (
        lto.solve(instance, iterations=15, **options).objective
        for options in (
            {"method": "lto"},
            {"method": "random"},
            {"method": "lto", "model": "opposite.json"},
        )
    )
    assert learned > 1.15 * max(random, opposite)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": 2}, "format 2 is newer"),
        ({"problem": "totes"}, "this model is for 'totes'"),
        ({"terms": {"idel": {"transform": "log", "coefficient": 1}}}, "did you mean 'idle'"),
        ({"terms": {"idle": {"transform": "cube", "coefficient": 1}}}, "unknown transform"),
        ({"terms": {"idle": {"transform": "log", "coefficient": "x"}}}, "idle.coefficient"),
    ],
)
def test_a_bad_model_is_named(change, message):
    Path("m.json").write_text(json.dumps({"format": 1, "problem": "pods", "terms": {}} | change))
    with pytest.raises(lto.InputError, match=message):
        lto.solve(random_warehouse(0), model="m.json")
