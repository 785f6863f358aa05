"""The process that writes to MLflow what a `Channel` sends it, one JSON event to a line."""

import gc
import json
import os
import platform
import shutil
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache, partial
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from queue import SimpleQueue
from threading import Thread
from typing import Any, NoReturn

from lto.tracking.abandoned_runs import mark_orphans, signature
from lto.tracking.store import explain, open_store, probe_store
from lto.tracking.watchdog import Watchdog

Event = dict[str, Any]

_LIBRARIES = ("lto", "ortools", "numba", "numpy", "pandas", "scikit-learn", "hydra-core", "mlflow")
_NOT_NEEDED = ("pandas", "scipy", "pyarrow")
_LONGEST_NAME, _LONGEST_PARAMETER = 250, 6000
_PROBE_PATIENCE_S = 0.8


class _Recorder:
    def __init__(self, watchdog: Watchdog) -> None:
        self._client, self._experiment = open_store(while_queueing=watchdog.excused)
        self._watchdog = watchdog
        self._runs: dict[str, str] = {}
        self._last_steps: dict[str, Event] = {}
        self._points: dict[str, list[Any]] = {}

    def start(self, event: Event) -> None:
        from mlflow.entities import Param

        tags = event["tags"] | _versions() | signature()
        if parent := event["parent"]:
            tags["mlflow.parentRunId"] = self._runs.get(parent, parent)
        name = _storable(event["name"])[:_LONGEST_NAME]
        run = self._client.create_run(self._experiment, event["time_ms"], tags, name).info.run_id
        if not self._runs:
            self._watchdog.tell("run", run)
        self._runs[event["run"]] = run
        params = [Param(key, text[:_LONGEST_PARAMETER]) for key, text in _flatten(event["config"])]
        self._client.log_batch(run, params=params)
        with self._optional():
            self._client.log_dict(run, event["config"], "config.yaml")

    def metrics(self, event: Event) -> None:
        from mlflow.entities import Metric

        points = self._points.setdefault(self._runs[event["run"]], [])
        points += [Metric(name, n, event["time_ms"], step) for name, n, step in event["points"]]

    def tag(self, event: Event) -> None:
        self._client.set_tag(self._runs[event["run"]], event["key"], event["value"])

    def files(self, event: Event) -> None:
        with self._optional():
            if any(Path(event["parcel"]).iterdir()):
                run = self._runs[event["run"]]
                self._client.log_artifacts(run, event["parcel"], event["folder"])

    def last_step(self, event: Event) -> None:
        self._last_steps[self._runs[event["run"]]] = event

    def end(self, event: Event) -> None:
        self.flush()
        self._client.set_terminated(self._runs.pop(event["run"]), event["status"], event["time_ms"])

    def flush(self) -> None:
        while self._points:
            self._client.log_batch(*self._points.popitem())

    def close(self) -> None:
        """Marks the runs that a killed command left open, be it this one or another."""
        self.flush()
        for run in self._runs.values():
            self._client.set_terminated(run, "FINISHED" if self._got_through(run) else "KILLED")
        # On a shared server, another user's runs may not be ours to change.
        with suppress(Exception):
            mark_orphans(self._client, self._experiment)

    def _got_through(self, run: str) -> bool:
        with suppress(KeyError, OSError):
            step = self._last_steps[run]
            return step["text"].encode() in Path(step["path"]).read_bytes()
        return False

    @contextmanager
    def _optional(self) -> Iterator[None]:
        """Files are stored apart from the figures, which are worth having without them."""
        try:
            yield
        except Exception as error:
            self._watchdog.warn(f"this run is tracked without its files. {explain(error)}")


@cache
def _versions() -> dict[str, str]:
    versions = {"version.python": platform.python_version()}
    for library in _LIBRARIES:
        with suppress(PackageNotFoundError):
            versions[f"version.{library}"] = version(library)
    return versions


def _storable(text: str) -> str:
    """A path may hold bytes that are not UTF-8."""
    return text.encode(errors="backslashreplace").decode()


def _flatten(config: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for key, value in config.items():
        if isinstance(value, dict):
            yield from _flatten(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", _storable(str(value))


class _Inbox:
    """Reads while MLflow loads, so that the command never waits on a full pipe."""

    def __init__(self) -> None:
        self.waiting: SimpleQueue[Event | None] = SimpleQueue()
        Thread(target=self._read, daemon=True).start()

    def __iter__(self) -> Iterator[Event]:
        while event := self.waiting.get():
            try:
                yield event
            finally:
                if "parcel" in event:
                    shutil.rmtree(event["parcel"], ignore_errors=True)
        self.waiting.put(None)

    def _read(self) -> None:
        with open(sys.stdin.fileno(), encoding="utf-8", closefd=False) as lines:
            for line in lines:
                if line.endswith("\n"):
                    self.waiting.put(json.loads(line))
        self.waiting.put(None)


def _record(inbox: _Inbox, watchdog: Watchdog) -> None:
    with watchdog.watching(_PROBE_PATIENCE_S):
        probe_store()
    with watchdog.watching(), _loading_quickly():
        recorder = _Recorder(watchdog)
    for event in inbox:
        with watchdog.watching():
            getattr(recorder, event["kind"])(event)
            if inbox.waiting.empty():
                recorder.flush()
    with watchdog.watching():
        recorder.close()


@contextmanager
def _loading_quickly() -> Iterator[None]:
    """MLflow makes many objects and little garbage, and loads libraries only if it finds them."""
    sys.modules.update(dict.fromkeys(_NOT_NEEDED))  # type: ignore[arg-type]
    gc.disable()
    yield
    gc.freeze()
    gc.enable()


def _leave(spool: str, status: int) -> NoReturn:
    shutil.rmtree(spool, ignore_errors=True)
    # The command is waiting, and Python would take half a second to unload MLflow.
    os._exit(status)


def main(spool: str) -> NoReturn:
    # A batch system signals every process of a job, and this one has yet to mark the run.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    inbox, watchdog = _Inbox(), Watchdog(sys.stdout, give_up=partial(_leave, spool, 1))
    # The pipe is for our own words: the command may be gone when MLflow prints a link.
    sys.stdout = sys.stderr
    try:
        _record(inbox, watchdog)
    except Exception as error:
        watchdog.warn(f"this run was not tracked. {explain(error)}")
        for _ in inbox:  # The command goes on sending files, which must not pile up.
            pass
    _leave(spool, 0)


if __name__ == "__main__":
    main(sys.argv[1])
