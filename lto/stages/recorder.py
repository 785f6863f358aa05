"""The process that writes to MLflow what `tracking` sends it, one JSON event to a line."""

import json
import platform
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from queue import SimpleQueue
from tempfile import TemporaryDirectory
from threading import Thread
from typing import Any

from lto.stages.store import explain, open_store, probe_store
from lto.stages.watchdog import Watchdog

Event = dict[str, Any]

_LIBRARIES = ("lto", "ortools", "numba", "numpy", "pandas", "scikit-learn", "hydra-core", "mlflow")
_LONGEST_NAME, _LONGEST_PARAMETER = 250, 6000
_PROBE_PATIENCE_S = 0.8


class _Recorder:
    def __init__(self, watchdog: Watchdog) -> None:
        self._client, self._experiment = open_store(while_queueing=watchdog.excused)
        self._warn = watchdog.warn
        self._runs: dict[str, str] = {}
        self._points: dict[str, list[Any]] = {}

    def start(self, event: Event) -> None:
        from mlflow.entities import Param

        parent = {"mlflow.parentRunId": self._runs[event["parent"]]} if event["parent"] else {}
        tags = event["tags"] | dict(_versions()) | parent
        name = _storable(event["name"])[:_LONGEST_NAME]
        run = self._client.create_run(self._experiment, event["time_ms"], tags, name)
        self._runs[event["run"]] = run.info.run_id
        params = [Param(key, text[:_LONGEST_PARAMETER]) for key, text in _flatten(event["config"])]
        self._client.log_batch(run.info.run_id, params=params)
        with self._optional():
            self._client.log_dict(run.info.run_id, event["config"], "config.yaml")

    def metrics(self, event: Event) -> None:
        from mlflow.entities import Metric

        points = self._points.setdefault(self._runs[event["run"]], [])
        points += [Metric(name, n, event["time_ms"], step) for name, n, step in event["points"]]

    def file(self, event: Event) -> None:
        with self._optional(), TemporaryDirectory() as folder:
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

    @contextmanager
    def _optional(self) -> Iterator[None]:
        """Files are stored apart from the figures, which are worth having without them."""
        try:
            yield
        except Exception as error:
            self._warn(f"this run is tracked without its files. {explain(error)}")


def _versions() -> Iterator[tuple[str, str]]:
    yield "version.python", platform.python_version()
    for library in _LIBRARIES:
        with suppress(PackageNotFoundError):
            yield f"version.{library}", version(library)


def _storable(text: str) -> str:
    """A path may hold bytes that are not UTF-8."""
    return text.encode(errors="backslashreplace").decode()


def _flatten(config: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for key, value in config.items():
        if isinstance(value, dict):
            yield from _flatten(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", _storable(str(value))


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
    # The pipe is for a warning alone: the command may be gone when MLflow prints a link.
    watchdog, sys.stdout = Watchdog(sys.stdout), sys.stderr
    try:
        with watchdog.watching(_PROBE_PATIENCE_S):
            probe_store()
        with watchdog.watching():
            recorder = _Recorder(watchdog)
        while event := events.get():
            with watchdog.watching():
                getattr(recorder, event["kind"])(event)
                if events.empty():
                    recorder.flush()
        with watchdog.watching():
            recorder.abandon()
    except Exception as error:
        watchdog.warn(f"this run was not tracked. {explain(error)}")
        return 1
    return 0


if __name__ == "__main__":
    raise SystemExit(main())
