"""A real MLflow server: as the dashboard, and as a store from whose runs commands are repeated."""

import os
import shutil
import sys
from contextlib import chdir
from pathlib import Path

import pytest

import lto
from lto.cli import main
from lto.files.bundled import DATA
from tests.support.commands import SMALL_GRID, UNTRACKED
from tests.support.processes import contents, eventually, free_port, is_listening, run, started
from tests.support.stores import InProcessChannel, address_of, client, download, runs

pytestmark = pytest.mark.slow

LOCAL_EXPERIMENT = "tracked beside the dashboard"


@pytest.fixture(scope="module")
def dashboard(blank_store, tmp_path_factory):
    """The address of ``lto ui``, which was started in a folder that had tracked one run.

    It takes many seconds to start, so it is also the server of the other tests. For them, our
    experiment is renamed: they make a new one, whose files go through the server too.
    """
    folder = tmp_path_factory.mktemp("dashboard")
    store = shutil.copy(blank_store, folder / "mlflow.db")
    port = free_port()
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MLFLOW_DISABLE_TELEMETRY", "true")
        patch.setenv("MLFLOW_TRACKING_URI", address_of(store))
        patch.setattr("lto.tracking.client.Channel", InProcessChannel)
        main(["generate", "size=small-tight", f"out={folder / 'shop'}"])
        local_client = client()
        patch.delenv("MLFLOW_TRACKING_URI")
        environment = dict(os.environ)

    with started("ui", f"port={port}", cwd=folder, env=environment):
        eventually(lambda: is_listening(port))
        experiment_id = local_client.get_experiment_by_name("lto").experiment_id
        local_client.rename_experiment(experiment_id, LOCAL_EXPERIMENT)
        yield f"http://127.0.0.1:{port}"


@pytest.fixture(autouse=True)
def _tracking_on_the_server(dashboard, _own_working_directory, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setenv("MLFLOW_TRACKING_URI", dashboard)


@pytest.fixture
def without_a_recorder(monkeypatch):
    monkeypatch.setattr("lto.tracking.client.Channel", InProcessChannel)


def run_script(run_folder, programs):
    """Run a run's script, with the ``lto`` that is in the folder `programs`."""
    environment = os.environ | {"PATH": f"{programs}{os.pathsep}{os.environ['PATH']}"}
    done = run(run_folder / "repeat.sh", UNTRACKED, program=["sh"], env=environment)
    assert done.returncode == 0, done.stderr
    return done


@pytest.fixture
def repeat_last(command, tmp_path_factory):
    """Repeats a stage's newest run from that run's files alone, and returns the output's folder.

    The shell runs the script with an ``lto`` that only says where and how it was called.
    """
    programs = tmp_path_factory.mktemp("bin")
    (programs / "lto").write_text('#!/bin/sh\nprintf "%s\\n" "$PWD" "$@"\n')
    (programs / "lto").chmod(0o755)

    def repeat(stage):
        run_folder = download(runs(stage)[-1])
        directory, *words = run_script(run_folder, programs).stdout.splitlines()
        with chdir(directory):
            status, printed = command(*words)
        assert status == 0, printed
        return run_folder / "again"

    return repeat


def test_the_dashboard_serves_the_runs_of_its_folder():
    experiment = client().get_experiment_by_name(LOCAL_EXPERIMENT)
    [generation] = client().search_runs([experiment.experiment_id])
    assert generation.info.status == "FINISHED"


def test_a_replan_is_repeated_from_its_run(command, small, repeat_last):
    lto.write_plan(lto.solve(lto.read_instance(small), method="lto", iterations=2), "plan")
    model = Path("it's ${a}.json")
    shipped = (DATA / "models" / "pods.json").read_text()
    model.write_text(shipped.replace('"linear"', '"log"'))
    keys = ("method=lto", "iterations=2", "seed=4", "keep=plan", "keep_until=9")
    assert command("solve", small, f"model={model}", *keys)[0] == 0

    solve = runs("solve")[-1]
    assert solve.info.status == "FINISHED"
    assert solve.info.artifact_uri.startswith("mlflow-artifacts:")
    assert not Path("mlflow.db").exists()
    assert not Path("mlruns").exists()

    shutil.rmtree(small)
    model.unlink()
    again = repeat_last("solve")
    for name in ("moves.csv", "picks.csv"):
        assert (again / name).read_bytes() == Path("plan", name).read_bytes()


def test_an_import_is_repeated_by_the_installed_command(command, without_a_recorder):
    Path("my orders.csv").write_text('"No., of order",sku\n1,a\n1,b\n2,a\n')
    assert command("import", "my orders.csv", "columns.order=No., of order", "out=shop")[0] == 0
    run_folder = download(runs("import")[-1])
    run_script(run_folder, programs=Path(sys.executable).parent)
    assert contents(run_folder / "again") == contents(Path("shop"))


def test_a_fit_is_repeated_and_its_model_loads_from_its_run(
    command, small, own_instances, without_a_recorder, repeat_last
):
    assert command("collect", own_instances, "samples=24", "workers=1", UNTRACKED)[0] == 0
    assert command("fit", "out=m.json", "workers=1", *SMALL_GRID, "regression.gamma=[1e-5]")[0] == 0
    assert (repeat_last("fit") / "model.json").read_bytes() == Path("m.json").read_bytes()

    source = f"runs:/{runs('fit')[-1].info.run_id}"
    instance = lto.read_instance(small)
    expected = lto.solve(instance, method="lto", iterations=1, model="m.json").plan
    assert expected != lto.solve(instance, method="lto", iterations=1).plan
    for model in (source, f"{source}/model", f"{source}/model/m.json"):
        keys = ("method=lto", "iterations=1", f"model={model}", UNTRACKED)
        assert command("solve", small, *keys)[0] == 0
        assert lto.read_plan(instance, "plan") == expected

    keys = ("methods=lto", "iterations=1", "time_limit=null", f"instances={small}", "out=e")
    assert command("evaluate", f"model={source}", *keys)[0] == 0
    assert lto.read_plan(instance, "e/plans/small/lto") == expected
    assert lto.read_instance(download(runs("evaluate")[-1]) / "instances/small") == instance
    assert lto.read_plan(instance, repeat_last("solve")) == expected

    refusals = {
        "runs:/": "a run is named as",
        f"runs:/{'0' * 32}": "not found",
        f"{source}/nothing": "holds no model at 'nothing'",
        f"{source}/config.yaml": f"{source}/config.yaml: 'format' must be",
    }
    for model, message in refusals.items():
        status, printed = command("solve", small, f"model={model}")
        assert status == 2
        assert printed.count("\n") == 1
        assert message in printed
