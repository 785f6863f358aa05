"""What a second worker gains and what tracking costs, in seconds of whole commands.

Each command starts in a new folder. A Dask cluster is up before its command starts, on loopback.
"""

import argparse
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Literal

import pandas as pd
from distributed import LocalCluster

import lto
from lto.launching.comparison import publish_table

# The MLflow store that a command is tracked in.
Store = Literal["none", "new", "existing"]
TRACKED_STORES: tuple[Store, ...] = ("new", "existing")
STORES: tuple[Store, ...] = ("none", *TRACKED_STORES)

_STORE_FILE = "mlflow.db"
_ANY_LOOPBACK_PORT = "127.0.0.1:0"
_POLLING_INTERVAL_S = 0.1


def time_command(*words: str, folder: Path, store: Store = "none") -> float:
    """The seconds that ``lto`` takes with these `words`, in a new folder within `folder`.

    A new `store` is then kept in `folder`, for the commands that need an existing one.
    """
    command = [sys.executable, "-m", "lto", *words, f"track={store != 'none'}"]
    with TemporaryDirectory(dir=folder) as name:
        new_folder = Path(name)
        environment = os.environ | {
            "TMPDIR": name,
            "MLFLOW_TRACKING_URI": f"sqlite:///{_STORE_FILE}",
        }
        if store == "existing":
            shutil.copy(folder / _STORE_FILE, new_folder)

        started = time.monotonic()
        done = subprocess.run(
            command, cwd=new_folder, env=environment, capture_output=True, text=True
        )
        seconds = time.monotonic() - started
        if done.returncode or "Warning:" in done.stderr:
            raise SystemExit(f"lto {' '.join(words)} failed:\n{done.stderr}")

        # A recorder that carries on in the background would slow the next command.
        while any(new_folder.glob("lto-tracking-*")):
            time.sleep(_POLLING_INTERVAL_S)
        if store == "new":
            shutil.copy(new_folder / _STORE_FILE, folder)

    print(f"{seconds:6.1f} s, store {store}: lto {' '.join(words)}", flush=True)
    return round(seconds, 2)


@contextmanager
def dask_keys(workers: int) -> Iterator[list[str]]:
    """Keep a Dask cluster of so many `workers` up, and give the keys by which a command uses it."""
    with LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=_ANY_LOOPBACK_PORT,
        worker_dashboard_address=_ANY_LOOPBACK_PORT,
    ) as cluster:
        yield ["parallel=dask", f"parallel.address={cluster.scheduler_address}"]


def speed_ups(collect: Sequence[str], repeats: int, folder: Path) -> Iterator[dict[str, object]]:
    """A row for each backend and repeat, of the command `collect` on one worker and on two."""
    for seed in range(repeats):
        words = [*collect, f"seed={seed}"]
        # By backend, and then by the number of workers.
        seconds: dict[str, dict[int, float]] = {"joblib": {}, "dask": {}}
        for workers in (1, 2):
            seconds["joblib"][workers] = time_command(*words, f"workers={workers}", folder=folder)
            with dask_keys(workers) as keys:
                seconds["dask"][workers] = time_command(*words, *keys, folder=folder)

        for backend, by_workers in seconds.items():
            yield {
                "backend": backend,
                "seed": seed,
                "one_worker_s": by_workers[1],
                "two_workers_s": by_workers[2],
                "speed_up": by_workers[1] / by_workers[2],
            }


def tracking_costs(words: Sequence[str], repeats: int, folder: Path) -> Iterator[dict[str, object]]:
    """A row for each kind of store, of a command's median time with it and without tracking.

    The stores take turns, so that a change in the machine's speed meets them all.
    """
    seconds: dict[Store, list[float]] = {store: [] for store in STORES}
    for _ in range(repeats):
        for store in STORES:
            seconds[store].append(time_command(*words, folder=folder, store=store))

    untracked_s = median(seconds["none"])
    for store in TRACKED_STORES:
        tracked_s = median(seconds[store])
        yield {
            "command": " ".join(["lto", *words]),
            "store": store,
            "untracked_s": untracked_s,
            "tracked_s": tracked_s,
            "cost_s": tracked_s - untracked_s,
            "cost_%": 100 * (tracked_s / untracked_s - 1),
        }


def main() -> None:
    """Time the commands, and write ``workers.csv`` and ``tracking.csv``."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=900, help="for each collect and train")
    parser.add_argument("--repeats", type=int, default=3, help="of each command")
    parser.add_argument("--out", type=Path, default=Path("outputs/parallel"))
    options = parser.parse_args()

    collect = ["collect", f"samples={options.samples}"]
    tracked_commands = [
        ["solve", "../medium", "iterations=1"],
        ["solve", "../medium", "time_limit=3"],
        [*collect, "workers=2"],
        ["train", f"samples={options.samples}", "rounds=1", "workers=2"],
    ]
    with TemporaryDirectory() as name:
        folder = Path(name)
        instance = lto.generate("medium-moderate")
        lto.write_instance(instance, folder / "medium")
        lto.solve(instance, iterations=1)  # Compiling happens once, and is not measured.

        speeds = list(speed_ups(collect, options.repeats, folder))
        costs: list[dict[str, object]] = []
        for words in tracked_commands:
            costs += tracking_costs(words, options.repeats, folder)

    publish_table(pd.DataFrame(speeds).round(2), options.out / "workers.csv")
    publish_table(pd.DataFrame(costs).round(2), options.out / "tracking.csv")


if __name__ == "__main__":
    main()
