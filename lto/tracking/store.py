"""The MLflow store: ``mlflow.db`` in the working directory, unless the environment names one."""

import os
import re
import shutil
import sqlite3
from collections.abc import Callable
from contextlib import AbstractContextManager, ExitStack, closing, nullcontext, suppress
from pathlib import Path
from socket import gaierror
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING
from urllib.error import HTTPError, URLError
from urllib.parse import unquote
from urllib.request import urlopen

from filelock import FileLock

from lto.files.output.atomic import replacing_file

if TYPE_CHECKING:
    from mlflow import MlflowClient

EXPERIMENT = "lto"
_SQLITE = "sqlite:///"
_CREDENTIALS = re.compile(r"(?<=://)[^/\s]*@")
_TIMEOUT_S, _READ_TIMEOUT_S = 120, 20


def tracking_uri() -> str:
    return os.environ.get("MLFLOW_TRACKING_URI") or f"{_SQLITE}mlflow.db"


def is_server() -> bool:
    return tracking_uri().startswith(("http:", "https:"))


def probe_store() -> None:
    """Fail, or hang, where MLflow would, without the seconds that it takes to load and retry."""
    if database := _database():
        _probe_database(database)
    elif is_server():
        _probe_server(_TIMEOUT_S)


def open_store(
    while_queueing: Callable[[], AbstractContextManager[None]] = nullcontext,
) -> tuple["MlflowClient", str]:
    """A client, and the id of our experiment."""
    connect = _load_mlflow()
    with ExitStack() as locks:
        # Processes that create one SQLite store at once can leave it broken for good.
        if (database := _database()) and not _has_our_experiment(database):
            with while_queueing():
                locks.enter_context(FileLock(f"{database}.lock", _TIMEOUT_S))
            if _has_our_experiment(database):
                locks.close()
            elif not database.exists() or not database.stat().st_size:
                _create(database)
        client = connect(tracking_uri())
        if found := client.get_experiment_by_name(EXPERIMENT):
            return client, found.experiment_id
        # MLflow's default is a path that it later reads as a URI, where %41 is another folder.
        files = (database.resolve().parent / "mlruns" / EXPERIMENT).as_uri() if database else None
        return client, client.create_experiment(EXPERIMENT, files)


def open_to_read() -> "MlflowClient":
    """A client of a store that exists. MLflow would create one, or retry for minutes."""
    if (database := _database()) and not database.exists():
        raise FileNotFoundError("there is no such store")
    if is_server():
        _probe_server(_READ_TIMEOUT_S)
    os.environ.setdefault("MLFLOW_ENABLE_ARTIFACTS_PROGRESS_BAR", "false")
    return _load_mlflow()(tracking_uri())


def explain(error: Exception) -> str:
    """One line that names the store and the cause, and no password."""
    cause = next(iter(str(error).splitlines()), type(error).__name__)
    return _CREDENTIALS.sub("", f"{tracking_uri()}: {cause}")[:500]


def _load_mlflow() -> type["MlflowClient"]:
    os.environ.setdefault("MLFLOW_DISABLE_TELEMETRY", "true")
    from mlflow import MlflowClient

    return MlflowClient


def _create(database: Path) -> None:
    """Made aside, a store needn't wait for the disk at each of its hundreds of steps.

    Nor can a kill leave half of one, which MLflow would never open again.
    """
    from sqlalchemy import Engine, event

    def hurry(connection: sqlite3.Connection, _: object) -> None:
        connection.executescript("PRAGMA synchronous = OFF; PRAGMA journal_mode = MEMORY")

    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        event.listen(Engine, "connect", hurry)
        try:
            _load_mlflow()(f"{_SQLITE}{folder}/new.db")
        finally:
            event.remove(Engine, "connect", hurry)
        with replacing_file(database) as draft:
            shutil.copyfile(Path(folder, "new.db"), draft)


def _database() -> Path | None:
    uri = tracking_uri()
    path = unquote(uri.removeprefix(_SQLITE).partition("?")[0])
    return Path(path) if uri.startswith(_SQLITE) and path not in ("", ":memory:") else None


def _probe_database(path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    if not all(os.access(place, os.W_OK) for place in (path, path.parent) if place.exists()):
        raise PermissionError("the file or its folder is read-only")
    if path.exists():
        with closing(sqlite3.connect(path, _TIMEOUT_S)) as database:
            database.execute("SELECT count(*) FROM sqlite_master").fetchall()
            # Another process may be creating the store, and must not meet our lock.
            if _has_our_experiment(path):
                database.execute("BEGIN IMMEDIATE")


def _has_our_experiment(path: Path) -> bool:
    with suppress(sqlite3.Error), closing(sqlite3.connect(path)) as database:
        query = "SELECT 1 FROM experiments WHERE name = ?"
        return bool(database.execute(query, [EXPERIMENT]).fetchone())
    return False


def _probe_server(timeout_s: float) -> None:
    """Any other answer is left to MLflow, which has the user's credentials and certificates."""
    address = _CREDENTIALS.sub("", tracking_uri()).rstrip("/")
    try:
        urlopen(f"{address}/health", timeout=timeout_s).close()
    except HTTPError as error:
        if error.code >= 500:
            raise
    except URLError as error:
        if isinstance(error.reason, ConnectionError | gaierror | TimeoutError):
            raise error.reason from error
