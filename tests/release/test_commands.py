"""Every command, flag and key of release 361dcee, really run. Add to these, and never remove any.

The keys are written out, and not read from ``conf/``, so that losing one fails a test.
"""

import os
import re
import shutil
from pathlib import Path

import pytest
import xlsxwriter

import lto
from tests.support import ROOT
from tests.support.processes import free_port
from tests.support.stores import runs

FORMAT_1 = ROOT / "tests" / "data" / "format-1"

PROBLEM = """
    problem problem.name problem.training_sizes problem.evaluation_methods problem.evaluation_sizes
"""
PARALLEL = "parallel parallel.backend parallel.address parallel.timeout"
REGRESSION = """
    regression regression.gamma regression.max_features regression.max_correlation
    regression.folds regression.label
"""
KEYS = {
    "import": f"""{PROBLEM} out columns.order columns.sku columns.quantity columns.status
        columns.release columns.due columns.priority columns.location warehouse seed inventory wave
        pods stations periods start urgent points pieces sortable sample layout sheet encoding
        decimal dates track""",
    "solve": f"""{PARALLEL} out method time_limit iterations stall seed workers start model
        candidates regions split multi_stop window keep keep_until lookahead scenarios track""",
    "check": "",
    "report": "out start",
    "route": "out track",
    "generate": f"{PROBLEM} size seed out skus skus_per_pod skew track",
    "collect": f"{PROBLEM} {PARALLEL} samples size instances model seed workers out track",
    "fit": f"{PROBLEM} {PARALLEL} {REGRESSION} data seed workers out track",
    "train": f"""{PROBLEM} {PARALLEL} {REGRESSION} samples rounds size instances model seed workers
        out track""",
    "evaluate": f"""{PROBLEM} {PARALLEL} methods size count instances jobs out time_limit iterations
        stall start model candidates regions split multi_stop lookahead scenarios seed workers
        track""",
    "ui": "port",
}

ALL_OF_PROBLEM = """
    problem=pods problem.name=pods problem.training_sizes=[small-tight]
    problem.evaluation_methods=[random] problem.evaluation_sizes=[small-tight]
"""
ALL_OF_REGRESSION = """
    regression=grid regression.gamma=[0.001] regression.max_features=[2]
    regression.max_correlation=[0.9] regression.folds=2 regression.label=value
"""
ALL_OF_PARALLEL = """
    parallel=dask parallel.backend=dask parallel.address={scheduler} parallel.timeout=60
"""

# By command: the lines to run, each with a file that it must write.
RUNS = {
    "import": {
        f"""export.xlsx {ALL_OF_PROBLEM} out=a sheet=Lines layout=table decimal=point
            dates=day-first start=06:00 urgent=lowest columns.order=A columns.sku=B
            columns.quantity=C columns.status=D columns.release=E columns.due=F columns.priority=G
            columns.location=H periods=40 seed=1 track=true""": "a/orders.csv",
        """export.csv out=b encoding=cp1250 warehouse=settings.yaml inventory=pods/inventory.csv
            pods=pods/pods.csv stations=pods/stations.csv track=false""": "b/pods.csv",
        """sorting/orders.csv problem=sorting out=c points=sorting/points.csv
            pieces=sorting/pieces.csv track=false""": "c/points.csv",
        "export.csv problem=sorting out=d sortable=true sample=1 wave=5": "d/pieces.csv",
        "export.csv problem=energy out=e wave=5 track=false": "e/orders.csv",
    },
    "solve": {
        """pods out=a method=enhanced time_limit=60 iterations=1 stall=1 seed=1 workers=1
            start=greedy model=model.json candidates=2 multi_stop=false parallel=local
            track=true""": "a/picks.csv",
        """pods out=b method=random iterations=1 window=4 keep=earlier keep_until=1
            track=false""": "b/picks.csv",
        f"""small out=c method=random iterations=1 regions=2 split=random {ALL_OF_PARALLEL}
            track=false""": "c/picks.csv",
        "sorting out=d method=msa lookahead=3 scenarios=2 track=false": "d/summary.json",
    },
    "check": {"pods earlier": "earlier/picks.csv"},
    "report": {
        "pods earlier out=a start=06:00": "a/pick-lists.xlsx",
        "pods earlier out=b.html": "b.html",
    },
    "route": {"pods earlier out=a track=true": "a/paths.csv"},
    "generate": {
        f"{ALL_OF_PROBLEM} size=small-tight seed=1 out=a track=true": "a/pods.csv",
        "problem=sorting size=abc-50 out=b track=false": "b/pieces.csv",
        "problem=totes size=II-5 out=c track=false": "c/totes.csv",
        """problem=energy size=small skus=30 skus_per_pod=5 skew=1 out=d
            track=false""": "d/warehouse.yaml",
        "problem=pickers size=isg2 out=e track=false": "e/warehouse.yaml",
    },
    "collect": {
        f"""{ALL_OF_PROBLEM} {ALL_OF_PARALLEL} samples=2 size=small-tight instances=own
            model=model.json seed=1 workers=1 out=a track=true""": "a/shard-00001.parquet",
    },
    "fit": {
        f"""{ALL_OF_PROBLEM} {ALL_OF_PARALLEL} {ALL_OF_REGRESSION} data=samples seed=1 workers=1
            out=a.json track=true""": "a.json",
    },
    "train": {
        f"""{ALL_OF_PROBLEM} {ALL_OF_PARALLEL} {ALL_OF_REGRESSION} samples=6 rounds=1
            size=small-tight instances=own model=model.json seed=1 workers=1 out=a
            track=true""": "a/model.json",
    },
    "evaluate": {
        f"""{ALL_OF_PROBLEM} {ALL_OF_PARALLEL} methods=[enhanced] instances=pods jobs=1 out=a
            time_limit=60 iterations=1 stall=1 start=greedy model=model.json candidates=2 regions=1
            split=random multi_stop=false seed=1 workers=1 track=true""": "a/table.csv",
        """problem=sorting methods=msa size=abc-50 count=1 lookahead=3 scenarios=1 out=b
            track=false""": "b/convergence.png",
    },
}


@pytest.fixture(scope="module")
def scheduler(tmp_path_factory):
    """The address of a Dask cluster in this process."""
    from distributed import LocalCluster

    with LocalCluster(
        n_workers=1,
        threads_per_worker=1,
        processes=False,
        protocol="tcp",
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        worker_dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
        local_directory=tmp_path_factory.mktemp("dask"),
    ) as cluster:
        yield cluster.scheduler_address


@pytest.fixture
def inputs(small, own_instances):
    """Fills the working directory with the files that the runs name."""
    shutil.copytree(FORMAT_1 / "instance", "pods")
    shutil.copytree(FORMAT_1 / "plan", "earlier")
    shutil.copytree(FORMAT_1 / "sorting" / "instance", "sorting")
    shutil.copy(FORMAT_1 / "model.json", "model.json")
    Path("settings.yaml").write_text("pick_s: 4\n")
    Path("export.csv").write_text("order,sku\n1,a\n1,b\n2,a\n2,b\n")
    with xlsxwriter.Workbook("export.xlsx") as workbook:
        sheet = workbook.add_worksheet("Lines")
        sheet.write_row("A1", ["A", "B", "C", "D", "E", "F", "G", "H"])
        sheet.write_row("A2", ["O1", "a", 1, "open", "06:01", "06:10", 1, "P"])
        sheet.write_row("A3", ["O2", "b", 2, "open", "06:02", "06:15", 2, "Q"])


@pytest.mark.parametrize("name", RUNS)
def test_the_runs_use_every_key(name):
    used = re.findall(r"(\S+?)=", " ".join(RUNS[name]))
    assert set(used) == set(KEYS[name].split())


@pytest.mark.slow
@pytest.mark.parametrize("name", RUNS)
def test_a_command_takes_its_keys(command, inputs, scheduler, recorded_in_process, name):
    if name == "fit":
        command("collect", "instances=own", "samples=6", "workers=1", "out=samples", "track=false")
    for line, output in RUNS[name].items():
        status, printed = command(name, *line.format(scheduler=scheduler).split())
        assert status == 0, printed
        assert Path(output).is_file()
    if "track" in KEYS[name].split():
        assert runs(name)[0].info.status == "FINISHED"


@pytest.mark.slow
def test_ui_takes_its_port(command, recorded_in_process, monkeypatch):
    # The command would turn this process into the server.
    server = []
    monkeypatch.setattr(os, "execv", lambda program, words: server.extend(words))
    monkeypatch.setenv("MLFLOW_SERVER_ENABLE_JOB_EXECUTION", "false")
    port = free_port()
    status, printed = command("ui", f"port={port}")
    assert status == 0
    assert f"http://127.0.0.1:{port}" in printed
    assert f"--port {port}" in " ".join(server)


@pytest.mark.slow
def test_a_model_is_taken_from_a_run(command, inputs, recorded_in_process):
    solve = ("solve", "pods", "method=lto", "iterations=1")
    assert command(*solve, "model=model.json")[0] == 0
    [run] = runs()
    assert command(*solve, f"model=runs:/{run.info.run_id}", "track=false")[0] == 0
    assert command(*solve, f"model=runs:/{run.info.run_id}/model/model.json", "track=false")[0] == 0


@pytest.mark.slow
@pytest.mark.parametrize(
    "flags",
    [
        "-m",
        "--multirun hydra/launcher=basic",
        "-m hydra/launcher=joblib hydra.launcher.n_jobs=1",
        "-m hydra/launcher=submitit_local hydra.sweeper.max_batch_size=1"
        " hydra.launcher.cpus_per_task=1 hydra.launcher.timeout_min=5",
    ],
)
def test_a_multirun(command, flags):
    keys = ("size=small-tight", "seed=range(2,3)", "out=a", "track=false")
    assert command("generate", *flags.split(), *keys)[0] == 0
    assert lto.read_instance("a/0") == lto.generate("small-tight", seed=2)


def test_the_launcher_for_slurm_is_known(command, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    launcher = ("hydra/launcher=submitit_slurm", "hydra.launcher.partition=any")
    status, printed = command("train", "-m", *launcher)
    assert status == 2
    assert "this machine has no Slurm" in printed


@pytest.mark.parametrize("flag", ["-h", "--help"])
@pytest.mark.parametrize("name", KEYS)
def test_help(command, name, flag):
    status, overview = command(flag)
    assert status == 0
    assert f"lto {name}" in overview

    status, printed = command(name, flag)
    assert status == 0
    assert printed.startswith(f"usage: lto {name}")
    in_config_groups = f"{PROBLEM} {PARALLEL} {REGRESSION}".split()
    for key in set(KEYS[name].split()).difference(in_config_groups):
        assert re.search(rf"^ *{key.removeprefix('columns.')}:", printed, re.MULTILINE)


def test_version(command):
    status, printed = command("--version")
    assert status == 0
    assert re.fullmatch(r"lto \d+\.\d+\S*\n", printed)


@pytest.mark.parametrize("name", ["check", "report", "route"])
def test_a_plan_that_breaks_a_rule_exits_1(command, inputs, name):
    Path("earlier/moves.csv").write_text("pod,from,to,period\n")
    assert command(name, "pods", "earlier")[0] == 1


@pytest.mark.parametrize("line", ["", "plan", "check nowhere nothing", "solve tiny colour=red"])
def test_bad_input_or_usage_exits_2(command, line):
    assert command(*line.split())[0] == 2


def test_ctrl_c_with_work_unfinished_exits_130(command, monkeypatch):
    def press_ctrl_c(*arguments, **keys):
        raise KeyboardInterrupt

    monkeypatch.setattr("lto.api.generate", press_ctrl_c)
    assert command("generate", "size=small-tight", "out=a") == (130, "lto: interrupted\n")
