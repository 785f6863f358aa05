"""The recorder, in a process of its own, on stores that are new, sound or failing."""

import shutil
import socket
import sqlite3
import subprocess
from contextlib import ExitStack, closing
from pathlib import Path

import pytest

from lto.files.bundled import DATA
from tests.support.commands import ONE_REPAIR, summary
from tests.support.processes import eventually, run, started, unprivileged
from tests.support.stores import client, download, run_named, runs, statuses

pytestmark = pytest.mark.slow


def test_a_solve_is_tracked(command, small, store):
    assert command("solve", small, "method=lto", "start=empty", "iterations=4", "seed=9")[0] == 0
    solve = run_named("lto on small")
    assert solve.info.status == "FINISHED"
    assert solve.data.params.items() >= {"method": "lto", "seed": "9", "iterations": "4"}.items()
    assert {"format", "version.lto", "version.ortools", "version.python"} < set(solve.data.tags)

    history = client().get_metric_history(solve.info.run_id, "objective")
    assert {point.step for point in history} == {0, 1, 2, 3, 4}
    assert solve.data.metrics["objective"] == summary("plan")["objective"]

    stored = download(solve)
    assert (stored / "plan/picks.csv").read_bytes() == Path("plan/picks.csv").read_bytes()
    assert (stored / "model/pods.json").exists()
    assert (stored / "config.yaml").exists()


def test_commands_that_start_together_on_a_new_store_are_all_tracked():
    # One creates the store, one waits for it, and one waits behind that.
    seeds = ["0", "1", "2"]
    with ExitStack() as stack:
        processes = []
        for seed in seeds:
            words = ("generate", "size=small-tight", f"seed={seed}", f"out={seed}")
            processes.append(stack.enter_context(started(*words, stderr=subprocess.PIPE)))
        for process in processes:
            assert "not tracked" not in process.stderr.read()
            assert process.wait() == 0

    eventually(lambda: statuses() == ["FINISHED"] * len(seeds))
    assert sorted(generation.data.params["seed"] for generation in runs()) == seeds


def broken(monkeypatch, stack):
    Path("mlflow.db").write_text("not a database")


def locked(monkeypatch, stack):
    connection = stack.enter_context(closing(sqlite3.connect("mlflow.db")))
    connection.execute("BEGIN EXCLUSIVE")
    # Once it is let in, the recorder that waits in the background finds nothing to do.
    stack.callback(Path("mlflow.db").write_text, "not a database")


def down(monkeypatch, stack):
    server = stack.enter_context(socket.socket())
    server.bind(("127.0.0.1", 0))
    _, port = server.getsockname()
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setenv("MLFLOW_TRACKING_URI", f"http://me:hush@127.0.0.1:{port}")
    return server


def silent(monkeypatch, stack):
    down(monkeypatch, stack).listen()


def unknown(monkeypatch, stack):
    monkeypatch.setenv("MLFLOW_TRACKING_URI", "nonsense://store?user=me&password=hush")


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (broken, "not a database"),
        (locked, "locked"),
        (down, "refused"),
        (silent, "does not answer"),
        (unknown, "nonsense://store"),
    ],
)
def test_a_bad_store_costs_a_warning_and_not_the_plan(command, tiny, monkeypatch, spoil, cause):
    with ExitStack() as stack:
        spoil(monkeypatch, stack)
        status, printed = command("solve", tiny, *ONE_REPAIR)
    assert status == 0
    [warning] = [line for line in printed.splitlines() if line.startswith("Warning: ")]
    assert cause in warning
    assert "hush" not in printed
    assert "not finished yet" not in printed, "the command waited until its patience ran out"
    assert command("check", tiny, "plan")[0] == 0


def test_a_read_only_store_costs_a_warning():
    Path("mlflow.db").touch(mode=0o444)
    done = run("generate", "size=small-tight", "out=shop", program=unprivileged())
    assert done.returncode == 0
    assert "read-only" in done.stderr
    assert Path("shop/orders.csv").exists()


def test_a_multirun_and_its_store_take_every_name_as_text(
    command, tiny, blank_store, tmp_path, monkeypatch
):
    name = "${oc.env:HOME} <b>%41,#"
    model = f"{name}.json"
    (tmp_path / name).mkdir()
    monkeypatch.chdir(tmp_path / name)
    shutil.copy(blank_store, "mlflow.db")
    shutil.copytree(tiny, name)
    shutil.copy(DATA / "models" / "pods.json", model)

    keys = ("method=lto", "iterations=1", f"model={model}", f"out={name}!")
    status, printed = command("solve", name, "-m", *keys)
    assert status == 0, printed
    assert "Warning" not in printed
    expected = {"instance": name, "model": model, "out": f"{name}!/0"}
    assert run_named(f"lto on {name}").data.params.items() >= expected.items()
    assert [path.name for path in Path().glob("mlruns/*/*/artifacts/model/*")] == [model]
    assert Path(f"{name}!/0/picks.csv").exists()
    assert sorted(path.name for path in tmp_path.iterdir()) == [name, "tiny"]
