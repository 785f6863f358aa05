"""The MLflow store: ``mlflow.db`` in the working directory, unless the environment names one."""

import os
import re
import shutil
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager, nullcontext
from http import HTTPStatus
from pathlib import Path
from socket import gaierror
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, NamedTuple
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
_TIMEOUT_S = 120
# A user waits for a read, whereas writing goes on in the background.
_READ_TIMEOUT_S = 20
_LONGEST_EXPLANATION = 500


class Store(NamedTuple):
    """An open store, with the id of the experiment that holds all of lto's runs."""

    client: "MlflowClient"
    experiment_id: str


def tracking_uri() -> str:
    """The address of the store, in MLflow's notation."""
    return os.environ.get("MLFLOW_TRACKING_URI") or f"{_SQLITE}mlflow.db"


def is_server() -> bool:
    """Whether the store is reached over HTTP."""
    return tracking_uri().startswith(("http:", "https:"))


def probe_store() -> None:
    """Fail, or hang, where MLflow would, without the seconds that it takes to load and retry."""
    if database := _sqlite_file():
        _probe_database(database)
    elif is_server():
        _probe_server(_TIMEOUT_S)


def open_store(while_queueing: Callable[[], AbstractContextManager[None]] = nullcontext) -> Store:
    """Open the store for writing. It and our experiment are created if they are missing.

    `while_queueing` gives a context in which to wait for another process that is creating them.
    """
    connect = _client_class()
    database = _sqlite_file()
    with ExitStack() as lock:
        # Processes that create one SQLite store at once can leave it broken for good.
        if database and not _has_our_experiment(database):
            with while_queueing():
                lock.enter_context(FileLock(f"{database}.lock", _TIMEOUT_S))
            if _has_our_experiment(database):
                # The process before us has done it all, so those behind us needn't wait.
                lock.close()
            elif not database.exists() or database.stat().st_size == 0:
                _create_database(database)

        client = connect(tracking_uri())
        return Store(client, _find_or_create_experiment(client, database))


def open_to_read() -> "MlflowClient":
    """Open a store that exists. Left to itself, MLflow would create one, or retry for minutes."""
    database = _sqlite_file()
    if database and not database.exists():
        raise FileNotFoundError("there is no such store")
    if is_server():
        _probe_server(_READ_TIMEOUT_S)
    os.environ.setdefault("MLFLOW_ENABLE_ARTIFACTS_PROGRESS_BAR", "false")
    return _client_class()(tracking_uri())


def explain(error: Exception) -> str:
    """One line that names the store and the cause of an error, and no password."""
    lines = str(error).splitlines()
    cause = lines[0] if lines else type(error).__name__
    return _CREDENTIALS.sub("", f"{tracking_uri()}: {cause}")[:_LONGEST_EXPLANATION]


def _client_class() -> type["MlflowClient"]:
    """Import MLflow, which takes seconds."""
    os.environ.setdefault("MLFLOW_DISABLE_TELEMETRY", "true")
    from mlflow import MlflowClient

    return MlflowClient


def _sqlite_file() -> Path | None:
    """The store's file, or None if it is any other kind of store."""
    uri = tracking_uri()
    if not uri.startswith(_SQLITE):
        return None
    quoted_path, _, _ = uri.removeprefix(_SQLITE).partition("?")
    path = unquote(quoted_path)
    return None if path in ("", ":memory:") else Path(path)


def _find_or_create_experiment(client: "MlflowClient", database: Path | None) -> str:
    if found := client.get_experiment_by_name(EXPERIMENT):
        return str(found.experiment_id)
    if database is None:
        return client.create_experiment(EXPERIMENT)
    # MLflow's default is a path that it later reads as a URI, where %41 is another folder.
    files = database.resolve().parent / "mlruns" / EXPERIMENT
    return client.create_experiment(EXPERIMENT, files.as_uri())


def _create_database(database: Path) -> None:
    """Make a new store aside, where it needn't wait for the disk at each of its hundreds of steps.

    Nor can a kill leave half of one, which MLflow would never open again.
    """
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        new = Path(folder, "new.db")
        with _without_waiting_for_the_disk():
            _client_class()(f"{_SQLITE}{new}")
        with replacing_file(database) as draft:
            shutil.copyfile(new, draft)


@contextmanager
def _without_waiting_for_the_disk() -> Iterator[None]:
    from sqlalchemy import Engine, event

    def turn_off_syncing(connection: sqlite3.Connection, _: object) -> None:
        connection.executescript("PRAGMA synchronous = OFF; PRAGMA journal_mode = MEMORY")

    event.listen(Engine, "connect", turn_off_syncing)
    try:
        yield
    finally:
        event.remove(Engine, "connect", turn_off_syncing)


def _has_our_experiment(database: Path) -> bool:
    query = "SELECT 1 FROM experiments WHERE name = ?"
    try:
        with closing(sqlite3.connect(database)) as connection:
            return bool(connection.execute(query, [EXPERIMENT]).fetchone())
    except sqlite3.Error:
        return False


def _probe_database(database: Path) -> None:
    """Read the file, and take its lock for writing."""
    database.parent.mkdir(parents=True, exist_ok=True)
    for path in (database, database.parent):
        if path.exists() and not os.access(path, os.W_OK):
            raise PermissionError("the file or its folder is read-only")
    if not database.exists():
        return

    with closing(sqlite3.connect(database, _TIMEOUT_S)) as connection:
        connection.execute("SELECT count(*) FROM sqlite_master").fetchall()
        # Another process may be creating the store, and must not meet our lock.
        if _has_our_experiment(database):
            connection.execute("BEGIN IMMEDIATE")


def _probe_server(timeout_s: float) -> None:
    """Fail if the server is down or broken.

    Any other answer is left to MLflow, which has the user's credentials and certificates.
    """
    address = _CREDENTIALS.sub("", tracking_uri()).rstrip("/")
    try:
        urlopen(f"{address}/health", timeout=timeout_s).close()
    except HTTPError as error:
        if error.code >= HTTPStatus.INTERNAL_SERVER_ERROR:
            raise
    except URLError as error:
        if isinstance(error.reason, ConnectionError | gaierror | TimeoutError):
            raise error.reason from error
