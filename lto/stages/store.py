"""The MLflow store: ``mlflow.db`` in the working directory, unless the environment names one."""

import os
from contextlib import nullcontext
from typing import TYPE_CHECKING

from filelock import FileLock

if TYPE_CHECKING:
    from mlflow import MlflowClient

EXPERIMENT = "lto"
_SQLITE = "sqlite:///"
_LOCK_TIMEOUT_S = 120


def tracking_uri() -> str:
    return os.environ.get("MLFLOW_TRACKING_URI") or f"{_SQLITE}mlflow.db"


def open_store() -> tuple["MlflowClient", str]:
    """A client, and the id of our experiment."""
    os.environ.setdefault("MLFLOW_DISABLE_TELEMETRY", "true")
    from mlflow import MlflowClient

    uri = tracking_uri()
    # Processes that create one SQLite store at once can leave it broken for good.
    lock_file = f"{uri.removeprefix(_SQLITE)}.lock"
    with FileLock(lock_file, _LOCK_TIMEOUT_S) if uri.startswith(_SQLITE) else nullcontext():
        client = MlflowClient(uri)
        found = client.get_experiment_by_name(EXPERIMENT)
        return client, found.experiment_id if found else client.create_experiment(EXPERIMENT)
