from pathlib import Path

import pytest

from lto.learn.samples import read_samples
from lto.tracking.models import load_model
from tests.support.commands import SMALL_GRID, UNTRACKED, read_json
from tests.support.processes import stamps
from tests.support.stores import children, client, run_named

pytestmark = pytest.mark.slow


def test_each_round_collects_with_the_model_before(command, own_instances):
    keys = ("samples=24", "rounds=2", "workers=1", "out=t", UNTRACKED, *SMALL_GRID)
    assert command("train", own_instances, *keys)[0] == 0
    first_terms = read_json("t/round-1/model.json")["terms"]
    assert first_terms
    assert read_json("t/round-1/collection.json")["model"] is None
    assert read_json("t/round-2/collection.json")["model"] == first_terms
    assert load_model(Path("t/model.json"), "pods").model.training["samples"] == 24

    before = stamps("t", "*/*.parquet") | stamps("t", "*/model.json")
    assert command("train", own_instances, *keys)[0] == 0
    assert stamps("t", "*/*.parquet") | stamps("t", "*/model.json") == before


def test_a_round_is_a_child_of_the_tracked_run(command, own_instances, recorded_in_process):
    keys = ("samples=12", "rounds=1", "workers=1", "out=t", *SMALL_GRID)
    assert command("train", own_instances, *keys)[0] == 0
    training = run_named("t")
    assert {"held_out_holistic_mae", "held_out_ols_r2"} < set(training.data.metrics)
    [model] = client().list_artifacts(training.info.run_id, "model")
    assert model.path == "model/model.json"

    [first_round] = children(training)
    assert first_round.info.run_name == "round 1"
    assert first_round.data.metrics["samples"] == 12


def test_without_a_size_it_trains_on_every_training_size(command):
    keys = ("samples=12", "rounds=1", "workers=1", "out=t", UNTRACKED, *SMALL_GRID)
    assert command("train", *keys)[0] == 0
    assert read_json("t/model.json")["training"]["samples"] == 12

    names = read_samples([Path("t/round-1")], "pods")["instance"]
    sizes = {name.rpartition("-")[0] for name in names}
    assert sizes == {"small-tight", "small-moderate", "medium-tight", "medium-moderate"}
