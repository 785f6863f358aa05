"""Reading what the commands have tracked."""

import os
import sqlite3
from contextlib import closing, suppress
from pathlib import Path
from urllib.parse import quote

from mlflow import MlflowClient

from tests.support.processes import eventually


def client():
    here = f"sqlite:///{quote(str(Path('mlflow.db').resolve()))}"
    return MlflowClient(os.environ.get("MLFLOW_TRACKING_URI", here))


def runs(stage=None):
    """The oldest first."""
    experiment = client().get_experiment_by_name("lto").experiment_id
    found = client().search_runs([experiment], order_by=["start_time"])
    return [run for run in found if stage in (None, run.data.tags["stage"])]


def children(parent):
    return [run for run in runs() if run.data.tags.get("mlflow.parentRunId") == parent.info.run_id]


def statuses():
    """Without MLflow, which would create a store that is not there yet."""
    uri = f"{Path('mlflow.db').resolve().as_uri()}?mode=ro"
    with suppress(sqlite3.Error), closing(sqlite3.connect(uri, uri=True)) as store:
        return [status for [status] in store.execute("SELECT status FROM runs ORDER BY start_time")]
    return []


def await_statuses(*expected):
    """A recorder may outlive its command."""
    eventually(lambda: len(found := statuses()) >= len(expected) and "RUNNING" not in found)
    assert statuses() == list(expected)


def download(run):
    (folder := Path(f"run-{run.info.run_id}")).mkdir()
    return Path(client().download_artifacts(run.info.run_id, "", str(folder)))
