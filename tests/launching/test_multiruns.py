import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

import lto
from tests.support.processes import eventually, is_gone, run, started
from tests.support.stores import await_statuses, children, runs, statuses

QUICK = ("method=random", "iterations=1")
STUDY = """
import json, os, sys
from dataclasses import dataclass
from pathlib import Path

from joblib import Parallel, cpu_count, delayed
from threadpoolctl import threadpool_info

from lto.launching.launch import Stage, launch
from lto.launching.parallel import ParallelConfig, worker_pool
from lto.tracking.client import tracked

@dataclass
class Config:
    parallel: ParallelConfig
    seed: int
    workers: int | None
    out: Path
    track: bool

def run(config):
    with tracked("study", "mine", config), worker_pool(config.parallel, config.workers) as workers:
        helpers = Parallel(workers)(delayed(os.getpid)() for _ in range(2))
    threads = max(pool["num_threads"] for pool in threadpool_info())
    config.out.mkdir(parents=True)
    seen = {"cores": cpu_count(), "threads": threads, "alone": os.getpid() in helpers}
    (config.out / "seen.json").write_text(json.dumps(seen))

if __name__ == "__main__":
    stage = Stage("pods/mine", "study", Path("settings").resolve())
    sys.exit(launch(stage, [], sys.argv[1:], multirun=True))
"""
SETTINGS = """# @package _global_
defaults: [{/parallel: local}, _self_]
seed: 0
workers: null
out: out
track: false
"""


def read(path):
    return json.loads(Path(path).read_text())


@pytest.mark.parametrize("launcher", ["basic", "joblib", "submitit_local"])
def test_jobs_have_their_own_folders_and_runs_and_a_bad_one_fails_alone(small, launcher):
    options = ("seed=-1,4,5", "out=a,b", f"hydra/launcher={launcher}")
    done = run("solve", small, "-m", *QUICK, *options)
    assert (done.returncode, "Traceback" in done.stderr) == (2, False), done.stderr
    assert done.stderr.splitlines()[-1].startswith("lto: job 0: seed: input should be greater")
    assert [read(f"a,b/{job}/summary.json")["seed"] for job in (1, 2)] == [4, 5]
    [parent] = runs("multirun")
    jobs = sorted((job.data.params["out"], job.info.status) for job in children(parent))
    assert jobs == [("a,b/1", "FINISHED"), ("a,b/2", "FINISHED")]
    assert (parent.info.status, parent.data.metrics["failed_jobs"]) == ("FAILED", 1)


@pytest.mark.parametrize(
    ("options", "cores_each", "alone"),
    [
        ("hydra/launcher=joblib", 1, True),
        ("hydra/launcher=submitit_local", 1, True),
        ("hydra/launcher=joblib workers=2", 2, False),
    ],
)
def test_the_jobs_of_a_stage_from_outside_share_two_cores(options, cores_each, alone):
    if os.cpu_count() < 2:
        pytest.skip("there is only one core to share")
    Path("study.py").write_text(STUDY)
    Path("settings/pods").mkdir(parents=True)
    Path("settings/pods/mine.yaml").write_text(SETTINGS)
    words, two_cores = ("seed=1,2", *options.split()), os.environ | {"LOKY_MAX_CPU_COUNT": "2"}
    done = run(*words, program=[sys.executable, "-m", "study"], env=two_cores)
    assert done.returncode == 0, done.stderr
    expected = {"cores": cores_each, "threads": cores_each, "alone": alone}
    assert [read(f"out/{job}/seen.json") for job in (0, 1)] == [expected] * 2


def test_report_and_check_are_swept_and_keep_their_exit_status(small):
    lto.write_plan(lto.solve(lto.read_instance(small), method="lto", iterations=2), "plan")
    assert run("report", small, "plan", "-m", "start=06:00,14:00", "out=r/a.html").returncode == 0
    assert Path("r/0/a.html").read_text() != Path("r/1/a.html").read_text()
    [parent] = runs("multirun")
    assert [job.data.params["start"] for job in children(parent)] == ["06:00", "14:00"]
    Path("plan/moves.csv").write_text("pod,from,to,period\n")
    assert run("check", small, "plan", "-m", "track=false").returncode == 1
    assert statuses() == ["FINISHED"] * 3


def test_ctrl_c_ends_every_job_and_marks_every_run(small):
    options = ("method=random", "time_limit=200", "seed=1,2,3", "hydra.launcher.n_jobs=2")
    words = ("solve", small, "-m", "hydra/launcher=joblib", *options)
    with started(*words, stderr=subprocess.PIPE) as sweep:
        eventually(lambda: statuses() == ["RUNNING"] * 3)
        family = psutil.Process(sweep.pid).children(recursive=True)
        os.killpg(sweep.pid, signal.SIGINT)
        assert "Traceback" not in sweep.stderr.read()
        assert sweep.wait() == 130
        eventually(lambda: all(map(is_gone, family)))
    await_statuses("KILLED", "KILLED", "KILLED")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("ui -m port=1,2", "nothing to sweep"),
        ("solve small -m seed=interval(0,1)", "a list or a range"),
        ("solve small -m hydra/launcher=jobib", "did you mean 'joblib'"),
        ("solve small -m hydra/launcher=joblib hydra.launcher.n_jobs=0", "at least one job"),
        ("solve small -m hydra/launcher=submitit_slurm", "has no Slurm"),
    ],
)
def test_a_bad_sweep_is_refused_before_it_starts(command, monkeypatch, tmp_path, words, message):
    monkeypatch.setenv("PATH", str(tmp_path))
    status, printed = command(*words.split())
    assert (status, message in printed, list(tmp_path.iterdir())) == (2, True, [])
