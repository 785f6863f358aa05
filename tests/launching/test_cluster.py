"""A real Dask scheduler and its workers, each in a process and a working directory of its own."""

import os
import socket
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple

import pandas as pd
import pytest
from distributed import Client
from joblib import Parallel, delayed

import lto
from lto.errors import UnfinishedError
from lto.files.bundled import DATA
from lto.launching import parallel
from lto.launching.parallel import ParallelConfig, worker_pool
from lto.learn.samples import read_samples
from tests.support.processes import eventually, free_port, is_listening, stamps, started

DASK = [sys.executable, "-m", "dask"]
ON_LOOPBACK = ("--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0")


class Cluster(NamedTuple):
    address: str
    scheduler: subprocess.Popen
    add_worker: object

    @property
    def keys(self):
        return "parallel=dask", f"parallel.address={self.address}", "track=false"


@contextmanager
def running_cluster(folders, **environment):
    port = free_port()
    address = f"tcp://127.0.0.1:{port}"
    with ExitStack() as stack:

        def start(*words):
            options = {"cwd": folders.mktemp("node"), "env": os.environ | environment}
            return stack.enter_context(started(*words, *ON_LOOPBACK, program=DASK, **options))

        def add_worker():
            return start("worker", address, "--nthreads=1", "--no-nanny", "--local-directory=.")

        scheduler = start("scheduler", f"--port={port}")
        eventually(lambda: is_listening(port))
        yield Cluster(address, scheduler, add_worker)


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with running_cluster(tmp_path_factory) as found:
        found.add_worker()
        yield found


@pytest.fixture
def client(cluster):
    with Client(cluster.address, set_as_default=False) as connected:
        connected.wait_for_workers(1, 180)
        yield connected


def run_and_kill_a_worker(cluster, client, finished, *words):
    """The victim is one of two, and dies in the middle of a task."""
    victim = cluster.add_worker()
    client.wait_for_workers(2, 180)
    [address] = [at for at, pid in client.run(os.getpid).items() if pid == victim.pid]
    with started(*words, *cluster.keys, stderr=subprocess.PIPE) as process:
        eventually(lambda: finished() and client.processing()[address])
        victim.kill()
        printed = process.stderr.read()
        assert (process.wait(), "Traceback" in printed) == (0, False), printed


@pytest.fixture
def own():
    """Relative paths, which mean nothing in a worker's directory."""
    for seed in (1, 2, 3):
        lto.write_instance(lto.generate("small-tight", seed=seed), f"own/day-{seed}")
    Path("m.json").write_bytes((DATA / "models" / "pods.json").read_bytes())
    return "instances=own", "model=m.json"


def test_collect_is_complete_though_a_worker_dies(command, cluster, client, own):
    words = ("collect", "samples=36", *own)
    run_and_kill_a_worker(
        cluster, client, lambda: stamps("there", "*.parquet"), *words, "out=there"
    )
    assert command(*words, "out=here", "workers=1", "track=false")[0] == 0
    pd.testing.assert_frame_equal(*(read_samples([Path(p)], "pods") for p in ("here", "there")))


def test_evaluate_is_complete_though_a_worker_dies(cluster, client, own):
    words = ("evaluate", "methods=[lto,random]", "iterations=3", "time_limit=null", "out=e", *own)
    run_and_kill_a_worker(cluster, client, lambda: stamps("e", "plans/*/*"), *words)
    assert len(pd.read_csv("e/runs.csv")) == 6
    instance = lto.read_instance("own/day-3")
    expected = lto.solve(instance, method="lto", iterations=3).plan
    assert lto.read_plan(instance, "e/plans/day-3/lto") == expected


def test_regions_are_planned_on_the_workers(command, cluster, client, small):
    instance, words = lto.read_instance(small), ("solve", small, "method=domain", "regions=2")
    client.get_task_stream()  # The scheduler keeps a list only once it is asked for one.
    before = len(client.get_task_stream())
    assert command(*words, "iterations=4", *cluster.keys)[0] == 0
    assert len(client.get_task_stream()) == before + 2
    expected = lto.solve(instance, method="domain", regions=2, iterations=4, workers=1).plan
    assert lto.read_plan(instance, "plan") == expected
    assert command(*words, "time_limit=1", *cluster.keys)[0] == 0


def test_train_fits_on_the_workers_too(command, cluster, client):
    grid = ("regression.gamma=[0.001]", "regression.max_features=[3]")
    options = ("samples=24", "rounds=1", "size=small-tight", "out=t", *grid)
    assert command("train", *options, *cluster.keys)[0] == 0
    assert '"samples": 24' in Path("t/model.json").read_text()


def test_a_cluster_that_fails_ends_the_command(command, tmp_path_factory):
    impatient = {"DASK_DISTRIBUTED__SCHEDULER__ALLOWED_FAILURES": "0"}
    with running_cluster(tmp_path_factory, **impatient) as cluster:
        status, printed = command("collect", *cluster.keys, "parallel.timeout=3")
        assert (status, "has no workers" in printed) == (2, True)
        config = ParallelConfig("dask", cluster.address, timeout=180)
        cluster.add_worker()
        with pytest.raises(UnfinishedError, match="workers"), worker_pool(config, None) as count:
            Parallel(count)([delayed(os._exit)(1)])
        cluster.add_worker()
        with pytest.raises(UnfinishedError, match="scheduler"), worker_pool(config, None) as count:
            Parallel(count)([delayed(os.kill)(cluster.scheduler.pid, 9)])


def test_a_missing_scheduler_or_extra_is_named(command, monkeypatch):
    monkeypatch.delenv("DASK_SCHEDULER_ADDRESS", raising=False)

    def refusal(*keys):
        status, printed = command("collect", "parallel=dask", "track=false", *keys)
        assert (status, printed.count("\n"), list(Path().iterdir())) == (2, 1, [])
        return printed

    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"parallel.address=tcp://127.0.0.1:{reserved.getsockname()[1]}"
        assert "no Dask scheduler answers" in refusal(address, "parallel.timeout=0.2")
    assert "needs a scheduler" in refusal()
    monkeypatch.setattr(parallel, "find_spec", lambda name: None)
    assert "pip install '.[dask]'" in refusal()
