"""The process that writes to MLflow what `tracking` sends it, one JSON event to a line."""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from queue import SimpleQueue
from tempfile import TemporaryDirectory
from threading import Thread
from typing import Any

from lto.stages.store import open_store

Event = dict[str, Any]

_LONGEST_PARAMETER = 6000


class _Recorder:
    def __init__(self) -> None:
        self._client, self._experiment = open_store()
        self._runs: dict[str, str] = {}
        self._points: dict[str, list[Any]] = {}

    def start(self, event: Event) -> None:
        from mlflow.entities import Param

        parent = {"mlflow.parentRunId": self._runs[event["parent"]]} if event["parent"] else {}
        tags = event["tags"] | parent
        run = self._client.create_run(self._experiment, event["time_ms"], tags, event["name"])
        self._runs[event["run"]] = run.info.run_id
        params = [Param(key, text[:_LONGEST_PARAMETER]) for key, text in _flatten(event["config"])]
        self._client.log_batch(run.info.run_id, params=params)
        self._client.log_dict(run.info.run_id, event["config"], "config.yaml")

    def metrics(self, event: Event) -> None:
        from mlflow.entities import Metric

        points = self._points.setdefault(self._runs[event["run"]], [])
        points += [Metric(name, n, event["time_ms"], step) for name, n, step in event["points"]]

    def file(self, event: Event) -> None:
        with TemporaryDirectory() as folder:
            path = Path(folder, event["name"])
            path.write_bytes(bytes.fromhex(event["content"]))
            self._client.log_artifact(self._runs[event["run"]], str(path), event["folder"])

    def end(self, event: Event) -> None:
        self.flush()
        self._client.set_terminated(self._runs.pop(event["run"]), event["status"], event["time_ms"])

    def flush(self) -> None:
        while self._points:
            self._client.log_batch(*self._points.popitem())

    def abandon(self) -> None:
        """Marks the runs of a command that was killed."""
        self.flush()
        for run in self._runs.values():
            self._client.set_terminated(run, "KILLED")


def _flatten(config: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for key, value in config.items():
        if isinstance(value, dict):
            yield from _flatten(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", str(value)


def _read_events(events: SimpleQueue[Event | None]) -> None:
    """Runs while MLflow loads, so that the command never waits on a full pipe."""
    with open(sys.stdin.fileno(), encoding="utf-8", closefd=False) as lines:
        for line in lines:
            if line.endswith("\n"):
                events.put(json.loads(line))
    events.put(None)


def main() -> int:
    events: SimpleQueue[Event | None] = SimpleQueue()
    Thread(target=_read_events, args=(events,), daemon=True).start()
    # The pipe is for the complaint alone: the command may be gone when MLflow prints a link.
    complaints, sys.stdout = sys.stdout, sys.stderr
    try:
        recorder = _Recorder()
        while event := events.get():
            getattr(recorder, event["kind"])(event)
            if events.empty():
                recorder.flush()
        recorder.abandon()
    except Exception as error:
        print(f"{type(error).__name__}: {error}".splitlines()[0][:500], file=complaints)
        return 1
    return 0


if __name__ == "__main__":
    raise SystemExit(main())
