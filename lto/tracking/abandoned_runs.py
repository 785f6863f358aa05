"""Runs whose recorder was killed together with its command, and so could not mark them."""

import os
import socket
from contextlib import suppress
from typing import TYPE_CHECKING

import psutil

if TYPE_CHECKING:
    from mlflow import MlflowClient

_HOST, _PROCESS = "recorder.host", "recorder.pid"


def signature() -> dict[str, str]:
    return {_HOST: socket.gethostname(), _PROCESS: str(os.getpid())}


def mark_orphans(client: "MlflowClient", experiment: str) -> None:
    """Only a run's own machine can tell that its recorder is gone."""
    query = f"attributes.status = 'RUNNING' and tags.`{_HOST}` = '{socket.gethostname()}'"
    for run in client.search_runs([experiment], query):
        # A recorder may have finished its run, and left, since the search.
        is_gone = not _is_alive(int(run.data.tags[_PROCESS]))
        if is_gone and client.get_run(run.info.run_id).info.status == "RUNNING":
            client.set_terminated(run.info.run_id, "KILLED")


def _is_alive(pid: int) -> bool:
    with suppress(psutil.NoSuchProcess):
        return bool(psutil.Process(pid).status() != psutil.STATUS_ZOMBIE)
    return False
