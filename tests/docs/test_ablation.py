"""The guide's commands, cut down. Their figures then differ, so only their words are compared."""

import re
import shutil
from pathlib import Path

import pytest

import lto
from lto.problems import load_problem
from tests.docs.pages import assert_is_printed, code_blocks, console_steps, lines_with, read_page
from tests.support.commands import SMALL_GRID, UNTRACKED, sweep_rows
from tests.support.processes import stamps
from tests.support.stores import client, run_named

pytestmark = pytest.mark.slow

PAGE = read_page("guides/ablation.md")
COLLECT, FIT_ALL, FIT_PAPER, EVALUATE, SWEEP, EXPERIMENT = console_steps(PAGE)
SHORT = ("count=2", "iterations=2", "jobs=1")


@pytest.fixture
def follow(command):
    """Runs a command of the page, with some keys in place of its own."""

    def run(step, *overrides):
        program, *words = step.words
        assert program == "lto"
        keys = tuple(override.partition("=")[0] + "=" for override in overrides)
        status, printed = command(
            *(word for word in words if not word.startswith(keys)), *overrides
        )
        assert status == 0, printed
        return printed

    return run


def without_figures(text):
    return re.sub(r"[+-](\d+\.\d|nan)", "N", text)


def test_the_features_are_compared_and_the_dashboards_filter_finds_their_searches(
    follow, recorded_in_process
):
    follow(COLLECT, "samples=24", "workers=1", UNTRACKED)
    printed = follow(FIT_ALL, "workers=1", *SMALL_GRID, UNTRACKED)
    assert_is_printed(lines_with(FIT_ALL, "R²"), printed)
    follow(FIT_PAPER, "workers=1", *SMALL_GRID, UNTRACKED)
    assert lto.read_model("outputs/paper/model.json") != lto.read_model("outputs/all/model.json")

    printed = follow(EVALUATE, *SHORT)
    assert_is_printed(lines_with(EVALUATE, "Wrote"), printed)
    assert "With lto, paper against all: " in printed
    assert Path("outputs/features/differences.png").exists()

    [search] = re.findall(r"`(params\..*?)`", PAGE)
    experiment_id = run_named("outputs/features").info.experiment_id
    found = client().search_runs([experiment_id], search)
    assert sorted(run.info.run_name for run in found) == [
        f"{contender} on small-tight-2000001"
        for contender in ("lto (all)", "lto (paper)", "random")
    ]


def test_the_tabu_is_swept_and_the_experiment_is_the_same_study(follow, capsys):
    # It stands in for the model that the page has fitted.
    Path("outputs/all").mkdir(parents=True)
    shutil.copy(load_problem("pods").model, "outputs/all/model.json")

    printed = follow(SWEEP, *SHORT, UNTRACKED)
    assert_is_printed(lines_with(SWEEP, "job", "Wrote"), printed)
    rows = sweep_rows("outputs/tabu")
    keys = ("job", "search.tabu.anchor_penalty", "search.tabu.element_penalty")
    shown = [line.split()[:3] for line in SWEEP.shown if re.match(r" +\d", line)]
    assert [[row[key] for key in keys] for row in rows] == shown

    [program] = code_blocks(PAGE, "python")
    [intervals] = code_blocks(PAGE, "text")
    exec(program, {})
    assert without_figures(capsys.readouterr().out) == without_figures(intervals)

    [experiment] = code_blocks(PAGE, "yaml")
    file = Path("mine/experiment/tabu.yaml")
    file.parent.mkdir(parents=True)
    file.write_text(experiment)
    for word in SWEEP.words:
        if "=" in word:
            assert word.replace("=", ": ") + "\n" in experiment

    plans = stamps("outputs/tabu", "**/picks.csv")
    printed = follow(EXPERIMENT, *SHORT, UNTRACKED)
    assert printed.count("2 of 2 plans are finished already.") == len(rows)
    assert stamps("outputs/tabu", "**/picks.csv") == plans
