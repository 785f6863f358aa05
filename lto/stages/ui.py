"""``lto ui``: serve the MLflow dashboard on this machine."""

import os
import socket
import sys
from dataclasses import dataclass
from typing import Annotated

from pydantic import Field, with_config

from lto.errors import InputError
from lto.files.documents import STRICT
from lto.keys import Whole
from lto.tracking.store import explain, is_server, open_store, probe_store, tracking_uri

LOOPBACK = "127.0.0.1"


@with_config(STRICT)
@dataclass(frozen=True)
class Config:
    """The keys that ``conf/ui.yaml`` describes."""

    port: Annotated[Whole, Field(ge=1, le=65535)]


def run(config: Config) -> None:
    """Turn this process into MLflow's server, for the store that the commands here write to."""
    if is_server():
        print("MLFLOW_TRACKING_URI names a server, which has its own dashboard. Open that address.")
        return
    _check_port(config.port)
    _prepare_store()
    print(f"The dashboard is at http://{LOOPBACK}:{config.port}. Ctrl-C stops it.", flush=True)

    # The server's background jobs serve features that we don't use, and take gigabytes.
    os.environ.setdefault("MLFLOW_SERVER_ENABLE_JOB_EXECUTION", "false")
    server = [sys.executable, "-m", "mlflow", "server", "--workers=1"]
    store = ["--backend-store-uri", tracking_uri()]
    address = ["--host", LOOPBACK, "--port", str(config.port)]
    os.execv(sys.executable, [*server, *store, *address])


def _check_port(port: int) -> None:
    try:
        socket.create_server((LOOPBACK, port)).close()
    except OSError as error:
        raise InputError(f"port {port} is not free; choose another with port=") from error


def _prepare_store() -> None:
    """Create a missing store as the recorder does, and explain a broken one in a line."""
    try:
        probe_store()
        open_store()
    except Exception as error:
        raise InputError(f"the tracking store cannot be opened. {explain(error)}") from error
