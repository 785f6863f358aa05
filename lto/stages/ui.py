"""``lto ui``"""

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
    port: Annotated[Whole, Field(ge=1, le=65535)]


def run(config: Config) -> None:
    if is_server():
        print("MLFLOW_TRACKING_URI names a server, which has its own dashboard. Open that address.")
        return
    try:
        socket.create_server((LOOPBACK, config.port)).close()
    except OSError as error:
        raise InputError(f"port {config.port} is not free; choose another with port=") from error
    try:
        probe_store()
        open_store()
    except Exception as error:
        raise InputError(f"the tracking store cannot be opened. {explain(error)}") from error
    print(f"The dashboard is at http://{LOOPBACK}:{config.port}. Ctrl-C stops it.", flush=True)
    options = [
        "--backend-store-uri",
        tracking_uri(),
        "--host",
        LOOPBACK,
        "--port",
        str(config.port),
    ]
    # The server's background jobs serve features that we don't use, and take gigabytes.
    os.environ.setdefault("MLFLOW_SERVER_ENABLE_JOB_EXECUTION", "false")
    os.execv(sys.executable, [sys.executable, "-m", "mlflow", "server", "--workers=1", *options])
