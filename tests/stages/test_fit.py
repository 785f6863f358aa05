from pathlib import Path

import pytest

import lto
from lto.learn.samples import write_shard
from tests.learn.toy import pods_samples
from tests.support.commands import SMALL_GRID, UNTRACKED, read_json
from tests.support.stores import client, runs

pytestmark = pytest.mark.slow

FIT = ("fit", "workers=1", UNTRACKED)
PNG = b"\x89PNG"


@pytest.fixture
def toy_samples():
    write_shard(pods_samples(), Path("outputs/samples/shard.parquet"), "pods")


def test_it_reports_held_out_scores_and_writes_a_model_that_solves(command, own_instances):
    command("collect", own_instances, "samples=24", "workers=1", UNTRACKED)
    status, printed = command("fit", "out=m.json", "workers=1", UNTRACKED, *SMALL_GRID)
    assert status == 0
    assert "ordinary least squares" in printed

    model = read_json("m.json")
    assert model["format"] == 1
    assert model["training"]["samples"] == 24
    assert 0 < len(model["terms"]) <= 3
    instance = lto.read_instance("own/day 3")
    assert lto.solve(instance, method="lto", model="m.json", iterations=3).objective > 0


def test_it_fits_the_chosen_features_with_any_linear_estimator(command, toy_samples):
    ridge = ("regressor._target_=sklearn.linear_model.Ridge", "regressor.alpha=2")
    keys = ("regression.label=gain", "regression.gamma=0.1")
    status, printed = command(*FIT, "features=[idle,visits]", *ridge, *keys)
    assert status == 0
    assert "Warning: regression.gamma has no effect on the regressor Ridge." in printed

    model = read_json("outputs/model.json")
    assert list(model["terms"]) == ["idle", "visits"]
    assert model["training"]["regressor"].startswith("Ridge(alpha=2, ")
    coefficient = model["terms"]["idle"]["coefficient"]
    effect = coefficient * pods_samples()["idle__square"].std()
    rows = [line.split() for line in printed.splitlines()]
    assert ["idle", "square", str(coefficient), str(round(effect, 3))] in rows


def test_an_effect_on_the_promise_leaves_out_how_instances_differ(command):
    samples = pods_samples()
    columns = ["idle__linear", "idle__log", "idle__square"]
    samples.loc[samples["instance"] == samples["instance"][0], columns] += 1000
    write_shard(samples, Path("outputs/samples/shard.parquet"), "pods")
    status, printed = command(*FIT, "features=idle", "regressor=ols")
    assert status == 0

    model = read_json("outputs/model.json")
    transform, coefficient = model["terms"]["idle"].values()
    totals = samples.groupby("instance")[f"idle__{transform}"]
    effect = coefficient * totals.transform(lambda own: own - own.mean()).std()
    assert model["label"] == "promise"
    assert f"idle {transform} {coefficient} {round(effect, 3)} " in " ".join(printed.split())


def test_its_plots_replace_only_plots_of_its_own(command, toy_samples):
    Path("outputs/predictions.png").write_bytes(PNG + b" of my own")
    command(*FIT, "regressor=ols")
    first = Path("outputs/coefficients.png").read_bytes()
    assert first.startswith(PNG)

    status, printed = command(*FIT, "regressor=ols", "features=idle")
    assert status == 0
    assert Path("outputs/coefficients.png").read_bytes() != first
    assert Path("outputs/predictions.png").read_bytes() == PNG + b" of my own"
    assert "Warning: a plot was not written. outputs/predictions.png" in printed


def test_a_run_has_the_plots_and_the_scores(command, toy_samples, recorded_in_process):
    one_value_each = ("gamma=0", "max_features=2", "max_correlation=0.99", "label=gain")
    assert command("fit", "workers=1", *(f"regression.{key}" for key in one_value_each))[0] == 0
    [run] = runs("fit")
    assert run.data.metrics["held_out_r2"] == run.data.metrics["held_out_holistic_r2"] == 1
    files = {file.path for file in client().list_artifacts(run.info.run_id)}
    assert {"coefficients.png", "predictions.png", "model"} < files


def test_the_samples_of_a_training_name_their_problem(command):
    for folder in ("round-1", "round-2"):
        write_shard(pods_samples(), Path("outputs/train", folder, "shard.parquet"), "totes")
    keys = ("data=outputs/train", "regressor=ols")
    assert command(*FIT, *keys)[0] == 0
    model = read_json("outputs/model.json")
    assert model["problem"] == "totes"
    assert (model["training"]["samples"], model["training"]["instances"]) == (480, 6)

    status, printed = command(*FIT, *keys, "problem=pods")
    assert status == 2
    assert "these samples are for 'totes', not 'pods'" in printed
