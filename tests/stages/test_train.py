from pathlib import Path

import pytest

from lto.errors import InputError
from lto.learn.samples import read_samples
from lto.tracking.models import load_model
from tests.support.commands import SMALL_GRID, UNTRACKED, read_json
from tests.support.processes import stamps
from tests.support.stores import children, client, runs

pytestmark = pytest.mark.slow

UNVALIDATED = "validation.count=0"


def test_each_round_collects_with_the_model_before(command, own_instances):
    keys = ("samples=24", "rounds=2", "workers=1", "out=t", UNTRACKED, UNVALIDATED, *SMALL_GRID)
    assert command("train", own_instances, *keys)[0] == 0
    first_terms = read_json("t/round-1/model.json")["terms"]
    assert first_terms
    assert read_json("t/round-1/collection.json")["model"] is None
    assert read_json("t/round-2/collection.json")["model"] == first_terms
    assert load_model(Path("t/model.json"), "pods").model.training["samples"] == 24

    before = stamps("t", "*/*.parquet") | stamps("t", "*/model.json")
    assert command("train", own_instances, *keys)[0] == 0
    assert stamps("t", "*/*.parquet") | stamps("t", "*/model.json") == before

    status, printed = command("train", own_instances, *keys, "features=relief")
    assert status == 2
    assert "round-2: its samples came from a model with other features" in printed
    assert stamps("t", "*/*.parquet") | stamps("t", "*/model.json") == before


def test_other_features_or_another_regressor_fit_the_model_again(command):
    def trained(*keys):
        quick = ("samples=36", "rounds=1", "workers=1", "out=t", UNTRACKED, UNVALIDATED)
        # On a tiny instance, the start would leave the repairs nothing to gain.
        assert command("train", "size=small-tight", *quick, *keys)[0] == 0
        return read_json("t/model.json")

    assert list(trained("regressor=ols", "features=idle")["terms"]) == ["idle"]
    assert list(trained("regressor=ols", "features=order_size")["terms"]) == ["order_size"]
    assert "Lasso" in trained("regressor=lasso", "features=order_size")["training"]["regressor"]


@pytest.mark.parametrize(
    ("key", "message"),
    [
        ("features=[idle,vists]", "sets all, paper, anchor, elements and the features order_size"),
        ("regressor._target_=sklearn.tree.DecisionTreeRegressor", "is not linear"),
    ],
)
def test_a_bad_choice_is_refused_before_any_sample(command, key, message):
    status, printed = command("train", key, "size=small-tight", "out=t", UNTRACKED)
    assert status == 2
    assert message in printed
    assert not Path("t").exists()


def test_a_round_is_a_child_of_the_tracked_run(command, own_instances, recorded_in_process):
    keys = ("samples=12", "rounds=1", "workers=1", "size=small-tight", "out=t", *SMALL_GRID)
    status, printed = command("train", own_instances, *keys)
    assert status == 0
    assert "2 generated instances that it was not trained on" in printed
    assert "They are not your own" in " ".join(printed.split())
    assert {path.name for path in Path("t").glob("*.png")} == {
        "coefficients.png",
        "predictions.png",
    }

    [training] = runs("train")
    scores = {"held_out_holistic_mae", "held_out_ols_r2", "held_out_r2", "over_random_percent"}
    assert scores < set(training.data.metrics)
    [model] = client().list_artifacts(training.info.run_id, "model")
    assert model.path == "model/model.json"

    [first_round] = children(training)
    assert first_round.info.run_name == "round 1"
    assert first_round.data.metrics["samples"] == 12


def test_without_a_size_it_trains_on_every_training_size(command):
    keys = ("samples=12", "rounds=1", "workers=1", "out=t", UNTRACKED, UNVALIDATED, *SMALL_GRID)
    assert command("train", *keys)[0] == 0
    assert read_json("t/model.json")["training"]["samples"] == 12

    names = read_samples([Path("t/round-1")], "pods")["instance"]
    sizes = {name.rpartition("-")[0] for name in names}
    assert sizes == {"varied", "varied-full", "small-tight", "medium-moderate"}


def test_the_fit_that_searches_best_is_written_and_recorded(
    command, own_instances, recorded_in_process, monkeypatch
):
    def objectives(source, instance, searchers, settings, plugins):
        return {name: 102 if name == "round 1" else 100 for name in searchers}

    monkeypatch.setattr("lto.launching.validation._objectives", objectives)
    keys = ("samples=24", "rounds=2", "workers=1", "size=small-tight", "out=t", "choice.count=2")
    train = ("train", own_instances, *keys, UNVALIDATED, *SMALL_GRID)
    assert command(*train)[0] == 0
    model = read_json("t/model.json")
    assert model["terms"] == read_json("t/round-1/model.json")["terms"]
    assert model["training"]["choice"]["lead_percent"] == {"cross-validated": 0, "round 1": 2}
    [training] = runs("train")
    assert training.data.metrics["over_cross_validated_percent"] == 2
    assert training.data.params["regression.label"] == "promise"

    status, printed = command(*train, UNTRACKED)
    assert (status, "finished already: round 1" in printed) == (0, True)
    assert read_json("t/model.json") == model


@pytest.mark.parametrize(("problem", "samples"), [("pods", 7000), ("totes", 2000)])
def test_the_problem_decides_the_usual_samples(command, monkeypatch, problem, samples):
    def refuse(sampling):
        raise InputError(f"{sampling.samples} in a round")

    monkeypatch.setattr("lto.stages.train.Collection", refuse)
    assert f"{samples} in a round" in command("train", f"problem={problem}", UNTRACKED)[1]


def test_a_multirun_shows_the_lead_over_random_once(command, own_instances):
    keys = ("samples=12", "rounds=1", "workers=1", "regressor=ols", "validation.iterations=1")
    status, printed = command("train", "-m", own_instances, *keys, "out=t", UNTRACKED)
    assert status == 0
    [header] = [line.split() for line in printed.splitlines() if "over_random_percent" in line]
    assert header[:2] == ["job", "over_random_percent"]
