import json
import os
import shutil
import socket
import sqlite3
import subprocess
import sys
import time
from contextlib import ExitStack, closing
from pathlib import Path
from urllib.error import URLError
from urllib.request import ProxyHandler, build_opener

import pytest

from lto.files.bundled import DATA
from lto.stages.generate import Config
from lto.tracking.client import tracked
from tests.support import stores
from tests.support.processes import free_port, unprivileged
from tests.support.processes import run as run_lto


def runs():
    return stores.client(), {run.info.run_name: run for run in stores.runs()}


def test_a_solve_is_tracked_and_the_dashboard_serves_it(command, small):
    assert command("solve", small, "method=lto", "iterations=4", "seed=9")[0] == 0
    client, found = runs()
    run, summary = found["lto on small"], json.loads(Path("plan/summary.json").read_text())
    assert run.info.status == "FINISHED"
    assert run.data.params.items() >= {"method": "lto", "seed": "9", "iterations": "4"}.items()
    assert {"format", "version.lto", "version.ortools", "version.python"} < set(run.data.tags)
    history = client.get_metric_history(run.info.run_id, "objective")
    assert sorted({point.step for point in history}) == [0, 1, 2, 3, 4]
    assert run.data.metrics["objective"] == summary["objective"]
    stored = Path(client.download_artifacts(run.info.run_id, ""))
    assert (stored / "plan/picks.csv").read_bytes() == Path("plan/picks.csv").read_bytes()
    assert (stored / "model/pods.json").exists()
    assert (stored / "config.yaml").exists()
    assert dashboard(f"runs/get?run_id={run.info.run_id}")["run"]["info"]["status"] == "FINISHED"


def dashboard(query):
    port = free_port()
    words = [sys.executable, "-m", "lto", "ui", f"port={port}"]
    with subprocess.Popen(words, start_new_session=True) as server:
        try:
            for _ in range(240):
                try:
                    url = f"http://127.0.0.1:{port}/api/2.0/mlflow/{query}"
                    with build_opener(ProxyHandler({})).open(url, timeout=30) as response:
                        return json.load(response)
                except URLError:
                    time.sleep(0.5)
            pytest.fail("the dashboard never answered")
        finally:
            os.killpg(server.pid, 15)


def test_stages_nest_their_runs_and_mark_failures(command):
    grid = ("regression.gamma=[0.001]", "regression.max_features=[3]")
    assert command("train", "samples=12", "rounds=1", "workers=1", "out=t", *grid)[0] == 0
    config = Config(None, "x", 0, {}, Path(), track=True)
    with pytest.raises(KeyError), tracked("generate", "bad", config):
        raise KeyError
    client, found = runs()
    assert found["round 1"].data.tags["mlflow.parentRunId"] == found["t"].info.run_id
    assert found["round 1"].data.metrics["samples"] == 12
    assert {"held_out_holistic_mae", "held_out_ols_r2"} < set(found["t"].data.metrics)
    assert client.list_artifacts(found["t"].info.run_id, "model")[0].path == "model/model.json"
    assert found["bad"].info.status == "FAILED"


def broken(monkeypatch, stack):
    Path("mlflow.db").write_text("not a database")


def locked(monkeypatch, stack):
    stack.enter_context(closing(sqlite3.connect("mlflow.db"))).execute("BEGIN EXCLUSIVE")
    # Once it is let in, the recorder that waits in the background finds nothing to do.
    stack.callback(Path("mlflow.db").write_text, "not a database")


def down(monkeypatch, stack):
    server = stack.enter_context(socket.socket())
    server.bind(("127.0.0.1", 0))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setenv("MLFLOW_TRACKING_URI", f"http://me:hush@127.0.0.1:{server.getsockname()[1]}")
    return server


def silent(monkeypatch, stack):
    down(monkeypatch, stack).listen()


def unknown(monkeypatch, stack):
    monkeypatch.setenv("MLFLOW_TRACKING_URI", "nonsense://store")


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
def test_a_bad_store_costs_a_warning_and_not_the_plan(command, small, monkeypatch, spoil, cause):
    with ExitStack() as stack:
        spoil(monkeypatch, stack)
        status, printed = command("solve", small, "method=random", "iterations=1")
    [warning] = [line for line in printed.splitlines() if line.startswith("Warning: ")]
    assert (status, cause in warning) == (0, True)
    assert "hush" not in printed
    assert "not finished yet" not in printed, "the command waited until its patience ran out"
    assert command("check", small, "plan")[0] == 0


def test_a_read_only_store_costs_a_warning():
    Path("mlflow.db").touch(mode=0o444)
    done = run_lto("generate", "size=small-tight", "out=house", program=unprivileged())
    assert (done.returncode, "read-only" in done.stderr) == (0, True)
    assert Path("house/orders.csv").exists()


def test_the_dashboard_explains_a_broken_store(command):
    Path("mlflow.db").write_text("not a database")
    port = free_port()
    status, printed = command("ui", f"port={port}")
    assert (status, "not a database" in printed) == (2, True)


def test_a_sweep_and_its_store_take_every_name_as_text(small, tmp_path, monkeypatch):
    name = "${oc.env:HOME} <b>%41,#"
    (here := tmp_path / name).mkdir()
    monkeypatch.chdir(here)
    shutil.copytree(small, name)
    shutil.copy(DATA / "models" / "pods.json", model := f"{name}.json")
    options = ("method=random", "iterations=1", f"model={model}", f"out={name}!")
    done = run_lto("solve", name, "-m", *options)
    assert (done.returncode, "Warning" in done.stderr) == (0, False), done.stderr
    tracked_run = runs()[1][f"random on {name}"]
    expected = {"instance": name, "model": model, "out": f"{name}!/0"}
    assert tracked_run.data.params.items() >= expected.items()
    assert [path.name for path in here.glob("mlruns/*/*/artifacts/model/*")] == [model]
    assert Path(f"{name}!/0/picks.csv").exists()
    assert sorted(path.name for path in tmp_path.iterdir()) == [name, "small"]
