import json
import os
import socket
import subprocess
import sys
import time
from pathlib import Path
from urllib.error import URLError
from urllib.request import ProxyHandler, build_opener

import pytest
from mlflow import MlflowClient

from lto.stages.generate import Config
from lto.stages.tracking import tracked


def runs():
    client = MlflowClient(f"sqlite:///{Path('mlflow.db').resolve()}")
    experiment = client.get_experiment_by_name("lto").experiment_id
    return client, {run.info.run_name: run for run in client.search_runs([experiment])}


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
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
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
    with pytest.raises(KeyError), tracked("generate", "bad", Config(None, "x", 0, Path(), True)):
        raise KeyError
    client, found = runs()
    assert found["round 1"].data.tags["mlflow.parentRunId"] == found["t"].info.run_id
    assert found["round 1"].data.metrics["samples"] == 12
    assert {"held_out_holistic_mae", "held_out_ols_r2"} < set(found["t"].data.metrics)
    assert client.list_artifacts(found["t"].info.run_id, "model")[0].path == "model/model.json"
    assert found["bad"].info.status == "FAILED"


def test_a_broken_store_costs_a_warning_and_not_the_plan(command, small):
    Path("mlflow.db").write_text("not a database")
    status, printed = command("solve", small, "method=random", "iterations=1")
    assert (status, "Warning: this run was not tracked" in printed) == (0, True)
    assert command("check", small, "plan")[0] == 0
