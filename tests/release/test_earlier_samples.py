"""The first release's samples lack the later features, and its folders had other defaults."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import lto
from lto.errors import InputError
from lto.learn.samples import read_samples, write_shard
from lto.learn.transforms import TRANSFORMS, features_in
from lto.problems import load_problem
from tests.support import ROOT
from tests.support.commands import SMALL_GRID, UNTRACKED, read_json
from tests.support.processes import stamps

RELEASED = read_samples([ROOT / "tests" / "data" / "format-1" / "samples"], "pods")
RELEASED_FEATURES = features_in(RELEASED.columns)
RELEASED_SIZES = ["small-tight", "medium-moderate", "small-moderate", "medium-tight"]
QUICK = {"regressor": "ols", "regression": {"label": "gain"}, "workers": 1}
FIT = ("fit", "data=s", "regressor=ols", "regression.label=gain", "workers=1", UNTRACKED)


def samples_with(features, seed=0):
    """The gain is twice the idle time."""
    rng = np.random.default_rng(seed)
    rows = 120
    columns = {f"{name}__{form}": rng.random(rows) for name in features for form in TRANSFORMS}
    gains = 2 * columns["idle__linear"]
    instances = [f"day-{seed}-{row // 30}" for row in range(rows)]
    labels = {"instance": instances, "alternative": False, "value": gains, "gain": gains}
    return pd.DataFrame(labels | columns)


@pytest.fixture
def old():
    return samples_with(RELEASED_FEATURES)


@pytest.fixture
def new():
    return samples_with(load_problem("pods").features, seed=1)


def test_their_features_tell_the_problem(old):
    model = lto.fit(old, features="idle", **QUICK)
    assert (model.problem, model.terms["idle"].coefficient) == ("pods", 2)


def test_a_joined_table_fits_on_the_shared_features(old, new):
    table = pd.concat([old, new], ignore_index=True)
    with pytest.warns(UserWarning, match="only the 26 that all samples have"):
        model = lto.fit(table, features="idle", **QUICK)
    assert (model.training["samples"], model.terms["idle"].coefficient) == (240, 2)

    new.loc[3, "looks__log"] = np.nan
    with pytest.raises(InputError, match="looks__log: not every cell is a finite number"):
        lto.fit(new, **QUICK)


@pytest.mark.slow
def test_a_mixed_folder_fits_on_the_shared_features(command, old, new):
    write_shard(new, Path("s/a.parquet"), "pods")
    write_shard(old, Path("s/b.parquet"), "pods")
    status, printed = command(*FIT, "features=idle")
    assert status == 0
    assert "only the 26 that all samples have" in printed
    assert read_json("outputs/model.json")["training"]["samples"] == 240


@pytest.mark.parametrize(
    ("change", "odd_column"),
    [
        (lambda new: new.assign(my_own__linear=1.0), "my_own__linear"),
        (lambda new: new.drop(columns="idle__log"), "idle__log"),
        (lambda new: new.drop(columns=[f"idle__{form}" for form in TRANSFORMS]), "idle__linear"),
    ],
)
def test_any_other_mismatch_is_refused(command, old, new, change, odd_column):
    write_shard(old, Path("s/a.parquet"), "pods")
    write_shard(change(new), Path("s/b.parquet"), "pods")
    status, printed = command(*FIT)
    assert status == 2
    assert f"only one of them has {odd_column}" in printed


def write_manifest(folder, sizes, shard_size):
    settings = {"problem": "pods", "seed": 0, "instances": sizes, "model": None}
    folder.mkdir(parents=True)
    manifest = {"format": 1, **settings, "shard_size": shard_size}
    (folder / "collection.json").write_text(json.dumps(manifest))


@pytest.mark.slow
def test_a_collection_goes_on_with_its_sizes(command):
    write_manifest(Path("s"), RELEASED_SIZES, shard_size=1)
    write_shard(RELEASED, Path("s/shard-00000.parquet"), "pods")
    before = stamps("s", "*.parquet")
    status, printed = command("collect", "samples=2", "out=s", "workers=1", UNTRACKED)
    assert status == 0
    assert "samples of an earlier version" in printed
    assert stamps("s", "shard-00000.parquet") == before
    assert pd.read_parquet("s/shard-00001.parquet")["instance"][0].startswith("medium-moderate-")


def test_a_collection_of_other_sizes_names_them(command):
    write_manifest(Path("s"), ["small-tight"], shard_size=1)
    status, printed = command("collect", "out=s", UNTRACKED)
    assert status == 2
    assert "go on with size=[small-tight], or choose another out=" in printed


@pytest.mark.slow
def test_a_training_keeps_its_finished_rounds(command, own_instances, monkeypatch):
    def write_as_released(rows, path, problem):
        write_shard(rows[RELEASED.columns], path, problem)

    train = ("train", own_instances, "rounds=2", "workers=1", "out=t", "validation.count=0")
    train += (UNTRACKED, *SMALL_GRID)
    with monkeypatch.context() as release:
        release.setattr("lto.learn.samples.write_shard", write_as_released)
        assert command(*train, "samples=24", "regression.label=gain")[0] == 0
    for name in ("model.json", "round-2/model.json", "round-2/shard-00005.parquet"):
        Path("t", name).unlink()
    before = stamps("t", "round-1/*")

    monkeypatch.setattr("lto.launching.first_release.TRAINING_SAMPLES", 24)
    status, printed = command(*train)
    assert status == 0
    assert "only the 26 that all samples have" in printed
    assert stamps("t", "round-1/*") == before
    model = read_json("t/model.json")
    assert (model["label"], model["training"]["samples"]) == ("promise", 24)


@pytest.mark.slow
def test_the_model_that_shipped_still_searches(small):
    model = lto.read_model(ROOT / "data" / "released" / "pods.json")
    instance = lto.read_instance(small)
    keys = {"method": "lto", "start": "empty", "iterations": 8, "workers": 1}
    uninformed = lto.solve(instance, model=replace(model, terms={}), **keys)
    assert lto.solve(instance, model=model, **keys).objective > uninformed.objective
