"""Runs whose recorder was killed together with its command, and so could not mark them."""

import os
import socket
from typing import TYPE_CHECKING

import psutil

if TYPE_CHECKING:
    from mlflow import MlflowClient

_HOST_TAG = "recorder.host"
_PROCESS_TAG = "recorder.pid"


def recorder_tags() -> dict[str, str]:
    """The tags by which a later recorder can tell whether this process is still there."""
    return {_HOST_TAG: socket.gethostname(), _PROCESS_TAG: str(os.getpid())}


def mark_abandoned_runs(client: "MlflowClient", experiment_id: str) -> None:
    """Mark as killed each unfinished run of this machine whose recorder is gone.

    Only a run's own machine can tell that.
    """
    query = f"attributes.status = 'RUNNING' and tags.`{_HOST_TAG}` = '{socket.gethostname()}'"
    for run in client.search_runs([experiment_id], query):
        if _is_alive(int(run.data.tags[_PROCESS_TAG])):
            continue
        # A recorder may have finished its run, and left, since the search.
        if client.get_run(run.info.run_id).info.status == "RUNNING":
            client.set_terminated(run.info.run_id, "KILLED")


def _is_alive(process_id: int) -> bool:
    try:
        return bool(psutil.Process(process_id).status() != psutil.STATUS_ZOMBIE)
    except psutil.NoSuchProcess:
        return False
