"""The digests here are the first release's. With any others, users' finished work is done again."""

from pathlib import Path

import pytest

import lto
from lto.launching.parallel import LOCAL
from lto.launching.trials import Task, run_tasks
from lto.problems.base import Problem
from lto.solving import Settings
from lto.tracking.channel import Channel
from lto.tracking.client import Record
from tests.support import ROOT
from tests.support.commands import summary

FORMAT_1 = ROOT / "tests" / "data" / "format-1"
ONE_REPAIR = {"method": "random", "iterations": 1, "model": FORMAT_1 / "model.json"}


def stored_digest(instance_folder, **keys):
    instance = lto.read_instance(instance_folder)
    task = Task("one", Path("plan"), instance, Settings.of(keys))
    run_tasks([task], LOCAL, jobs=None, record=Record(Channel(enabled=False)))
    return summary("plan")["inputs"]


@pytest.fixture
def released_starts(monkeypatch):
    monkeypatch.setattr(Problem, "usual_start", lambda problem, method: problem.starts[0])


def test_the_digest_of_a_solve(released_starts):
    digest = stored_digest(FORMAT_1 / "instance", **ONE_REPAIR, time_limit=60, multi_stop=False)
    assert digest == "ad654e4fc9fd22826fc1f95cc968334a"


def test_the_digest_of_a_solve_that_keeps_an_earlier_plan(released_starts):
    digest = stored_digest(
        FORMAT_1 / "instance", **ONE_REPAIR, keep=FORMAT_1 / "plan", keep_until=1
    )
    assert digest == "333432bfc1a49252e47d5add3b5d368e"


def test_a_search_from_an_empty_plan_is_not_passed_off_as_one_from_the_beam():
    keys = {**ONE_REPAIR, "time_limit": 60, "multi_stop": False}
    digest = stored_digest(FORMAT_1 / "instance", **keys)
    assert digest != "ad654e4fc9fd22826fc1f95cc968334a"
    assert digest == stored_digest(FORMAT_1 / "instance", **keys, start="beam")


def test_a_method_without_a_model_outlasts_the_model_that_shipped():
    digest = stored_digest(FORMAT_1 / "instance", method="greedy", time_limit=6, workers=1)
    assert digest == "e3bee674ca921d6540161a9d1c6d38cd"


@pytest.mark.slow
def test_the_digest_of_a_solve_of_another_problem():
    Path("m.json").write_text('{"format": 1, "problem": "sorting", "terms": {}}')
    instance = FORMAT_1 / "sorting" / "instance"
    digest = stored_digest(instance, method="rule", lookahead=7, model="m.json")
    assert digest == "eeb8b889cb4defd9da79ea209cf17357"
