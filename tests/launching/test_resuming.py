import signal
import sys
from pathlib import Path

import pandas as pd
import psutil
import pytest

from lto.learn.samples import read_samples
from tests.support.processes import eventually, is_gone, run, stamps, started
from tests.support.stores import await_statuses, runs, statuses


def kill_when(is_under_way, *words):
    """Only the command is killed. Its workers and its recorder must end by themselves."""
    with started(*words) as process:
        eventually(is_under_way)
        family = psutil.Process(process.pid).children(recursive=True)
        process.kill()
        assert process.wait() == -signal.SIGKILL
        eventually(lambda: all(map(is_gone, family)))


def test_collect(command):
    words = ("collect", "samples=48", "size=small-tight", "workers=2", "out=s", "track=false")
    kill_when(lambda: stamps("s", "*.parquet"), *words)
    before = stamps("s", "*.parquet")
    assert (len(before) < 6, command(*words)[0]) == (True, 0)
    assert stamps("s", "*.parquet").items() > before.items()
    assert read_samples([Path("s")], "pods")["instance"].value_counts().tolist() == [8] * 6


def test_train(command):
    grid = ("regression.gamma=[0.001]", "regression.max_features=[3]")
    words = ("train", "samples=48", "rounds=2", "size=small-tight", "workers=1", "out=t", *grid)
    kill_when(lambda: stamps("t", "round-2/*.parquet"), *words)
    before = stamps("t", "*/*.parquet") | stamps("t", "*/model.json")
    assert command(*words)[0] == 0
    assert stamps("t", "*/*").items() > before.items()
    assert [(run.info.run_name, run.info.status) for run in runs()] == [
        ("t", "KILLED"),
        ("round 1", "FINISHED"),
        ("round 2", "KILLED"),
        ("t", "FINISHED"),
        ("round 2", "FINISHED"),
    ]
    killed, finished = (f"model=runs:/{run.info.run_id}" for run in runs("train"))
    collect = ("collect", "samples=2", "size=small-tight", "workers=1", "track=false")
    assert "(killed) holds no model" in command(*collect, killed)[1]
    assert command(*collect, finished)[0] == 0
    assert command(*collect, "model=t/model.json")[0] == 0, "the samples name the same model"
    assert command(*collect, "model=t/round-1/model.json")[0] == 2


KILLED_AS_A_PLAN_APPEARS = """
import os, sys
from lto.cli import main
from lto.files.output import atomic

def put_in_place(draft, target, put=atomic.put_in_place):
    put(draft, target)
    os.kill(os.getpid(), 9)

atomic.put_in_place = put_in_place
main(sys.argv[1:])
"""


def test_evaluate(command):
    words = ("evaluate", "methods=random", "size=small-tight", "count=3", "iterations=1", "out=e")
    done = run(*words, program=[sys.executable, "-c", KILLED_AS_A_PLAN_APPEARS])
    before = stamps("e", "plans/*/*/summary.json")
    assert (done.returncode, len(before)) == (-signal.SIGKILL, 1)
    await_statuses("KILLED", "FINISHED")
    assert command(*words)[0] == 0
    assert stamps("e", "plans/*/*/summary.json").items() > before.items()
    solves = [(s.data.params["instance"], s.data.metrics["objective"]) for s in runs("solve")]
    table = pd.read_csv("e/runs.csv")
    assert solves == list(zip(table["instance"], table["objective"], strict=True))
    assert statuses() == ["KILLED"] + ["FINISHED"] * 4


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGKILL])
def test_a_run_is_marked_though_its_recorder_gets_the_signal_too(command, small, ending):
    with started("solve", small, "method=random", "time_limit=200") as process:
        eventually(statuses)
        family = [*psutil.Process(process.pid).children(), psutil.Process(process.pid)]
        for member in family:
            member.send_signal(ending)
        eventually(lambda: all(map(is_gone, family)))
    if ending == signal.SIGTERM:
        await_statuses("KILLED")
    else:
        command("generate", "size=small-tight", "out=next")
        await_statuses("KILLED", "FINISHED")
