"""What a tracked run holds, in a store that commands share or on a server."""

import os
import shutil
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest

import lto
from lto.files.bundled import DATA
from lto.tracking import client as tracking
from tests.support.processes import contents, eventually, free_port, is_listening, run, started
from tests.support.stores import client, download, runs, statuses


@pytest.fixture(scope="module")
def server_address(tmp_path_factory):
    port, folder = free_port(), tmp_path_factory.mktemp("server")
    quiet = {"MLFLOW_DISABLE_TELEMETRY": "true", "MLFLOW_SERVER_ENABLE_JOB_EXECUTION": "false"}
    words = ("--host=127.0.0.1", f"--port={port}", "--workers=1")
    words += (f"--backend-store-uri=sqlite:///{folder}/served.db",)
    program = [sys.executable, "-m", "mlflow", "server"]
    with started(*words, program=program, cwd=folder, env=os.environ | quiet):
        eventually(lambda: is_listening(port))
        yield f"http://127.0.0.1:{port}"


@pytest.fixture
def server(server_address, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setenv("MLFLOW_TRACKING_URI", server_address)


def repeat_last(stage):
    """The output of the newest run's own script, which has only the run's files."""
    folder = download(runs(stage)[-1])
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = run(folder / "repeat.sh", "track=false", program=["sh"], env=os.environ | {"PATH": path})
    assert done.returncode == 0, done.stderr
    return folder / "again"


def test_six_commands_on_a_new_store_are_all_tracked():
    with ExitStack() as stack:
        words = [("generate", "size=small-tight", f"seed={k}", f"out={k}") for k in range(6)]
        commands = [stack.enter_context(started(*w, stderr=subprocess.PIPE)) for w in words]
        assert not any("not tracked" in process.stderr.read() for process in commands)
        assert [process.wait() for process in commands] == [0] * 6
    eventually(lambda: statuses() == ["FINISHED"] * 6)
    assert sorted(found.data.params["seed"] for found in runs()) == list("012345")


def test_a_replan_is_repeated_from_its_run_on_a_server(command, small, server):
    lto.write_plan(lto.solve(lto.read_instance(small), method="lto", iterations=2), "plan")
    shipped = (DATA / "models" / "pods.json").read_text()
    Path("it's ${a}.json").write_text(shipped.replace('"linear"', '"log"'))
    options = ("method=lto", "iterations=3", "seed=4", "keep=plan", "keep_until=9")
    assert command("solve", small, "model=it's ${a}.json", *options)[0] == 0
    assert (runs("solve")[-1].info.status, Path("mlflow.db").exists()) == ("FINISHED", False)
    assert not Path("mlruns").exists()
    shutil.rmtree(small)
    Path("it's ${a}.json").unlink()
    again = repeat_last("solve")
    for name in ("moves.csv", "picks.csv"):
        assert (again / name).read_bytes() == Path("plan", name).read_bytes()


def test_an_import_is_repeated_from_its_run(command, server):
    Path("my orders.csv").write_text('"No., of order",sku\n1,a\n1,b\n2,a\n')
    assert command("import", "my orders.csv", "columns.order=No., of order", "out=house")[0] == 0
    assert contents(repeat_last("import")) == contents(Path("house"))


def test_a_fit_is_repeated_and_its_model_loads_from_its_run(command, small, server):
    assert command("collect", "samples=24", "size=small-tight", "workers=1", "track=false")[0] == 0
    grid = ("regression.gamma=[1e-5]", "regression.max_features=[3]", "workers=1")
    assert command("fit", "out=m.json", *grid)[0] == 0
    assert (repeat_last("fit") / "model.json").read_bytes() == Path("m.json").read_bytes()

    source, instance = f"runs:/{runs('fit')[-1].info.run_id}", lto.read_instance(small)
    expected = lto.solve(instance, method="lto", iterations=2, model="m.json").plan
    for model in (source, f"{source}/model", f"{source}/model/m.json"):
        words = ("method=lto", "iterations=2", f"model={model}", "track=false")
        assert command("solve", small, *words)[0] == 0
        assert lto.read_plan(instance, "plan") == expected
    options = ("methods=lto", "iterations=2", "time_limit=null", f"instances={small}", "out=e")
    assert command("evaluate", f"model={source}", *options)[0] == 0
    assert lto.read_plan(instance, "e/plans/small/lto") == expected
    assert lto.read_instance(download(runs("evaluate")[-1]) / "instances/small") == instance
    assert lto.read_plan(instance, repeat_last("solve")) == expected

    for model, message in {
        "runs:/": "a run is named as",
        f"runs:/{'0' * 32}": "not found",
        f"{source}/nothing": "holds no model at 'nothing'",
        f"{source}/config.yaml": f"{source}/config.yaml: 'format' must be",
    }.items():
        status, printed = command("solve", small, f"model={model}")
        assert (status, printed.count("\n"), message in printed) == (2, 1, True), printed


def test_a_run_says_what_was_too_large_to_store(command, small, server, monkeypatch):
    monkeypatch.setattr(tracking, "MOST_MEGABYTES", 0.05)
    status, printed = command("solve", small, "method=random", "iterations=1")
    assert (status, "leaves out its instance" in printed) == (0, True)
    last = runs("solve")[-1]
    assert "over the limit" in last.data.tags["left_out.instance"]
    stored = {entry.path for entry in client().list_artifacts(last.info.run_id)}
    assert stored == {"config.yaml", "model", "plan", "repeat.sh"}


def test_asking_for_a_run_creates_no_store(command, small):
    status, printed = command("solve", small, "model=runs:/abc")
    assert (status, "no such store" in printed, Path("mlflow.db").exists()) == (2, True, False)
