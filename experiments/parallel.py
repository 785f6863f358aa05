"""What a second worker gains and what tracking costs, in seconds of whole commands.

Each command starts in a new folder. A Dask cluster is up before its command starts, on loopback.
"""

import argparse
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import pandas as pd
from distributed import LocalCluster

import lto
from lto.launching.comparison import publish_table

STORES = ("none", "new", "existing")


def measure(*words: str, folder: Path, store: str = "none") -> float:
    """`folder` keeps the store of the first tracked command, for those that need an old one."""
    command = [sys.executable, "-m", "lto", *words, f"track={store != 'none'}"]
    with TemporaryDirectory(dir=folder) as name:
        fresh, environment = Path(name), os.environ | {"TMPDIR": name}
        environment["MLFLOW_TRACKING_URI"] = "sqlite:///mlflow.db"
        if store == "existing":
            shutil.copy(folder / "mlflow.db", fresh)
        started = time.monotonic()
        done = subprocess.run(command, cwd=fresh, env=environment, capture_output=True, text=True)
        seconds = time.monotonic() - started
        if done.returncode or "Warning:" in done.stderr:
            raise SystemExit(f"lto {' '.join(words)} failed:\n{done.stderr}")
        # A recorder that carries on in the background would slow the next command.
        while any(fresh.glob("lto-tracking-*")):
            time.sleep(0.1)
        if store == "new":
            shutil.copy(fresh / "mlflow.db", folder)
    print(f"{seconds:6.1f} s, store {store}: lto {' '.join(words)}", flush=True)
    return round(seconds, 2)


@contextmanager
def dask_keys(workers: int) -> Iterator[tuple[str, ...]]:
    loopback = dict.fromkeys(("dashboard_address", "worker_dashboard_address"), "127.0.0.1:0")
    with LocalCluster(n_workers=workers, threads_per_worker=1, host="127.0.0.1", **loopback) as up:
        yield "parallel=dask", f"parallel.address={up.scheduler_address}"


def speed_ups(collect: tuple[str, ...], repeats: int, folder: Path) -> Iterator[dict]:
    for seed in range(repeats):
        words, seconds = (*collect, f"seed={seed}"), {"joblib": [], "dask": []}
        for workers in (1, 2):
            seconds["joblib"].append(measure(*words, f"workers={workers}", folder=folder))
            with dask_keys(workers) as keys:
                seconds["dask"].append(measure(*words, *keys, folder=folder))
        for backend, (one, two) in seconds.items():
            times = {"one_worker_s": one, "two_workers_s": two, "speed_up": one / two}
            yield {"backend": backend, "seed": seed, **times}


def tracking_costs(words: tuple[str, ...], repeats: int, folder: Path) -> Iterator[dict]:
    """The stores take turns, so that a change in the machine's speed meets them all."""
    turns = [[measure(*words, folder=folder, store=s) for s in STORES] for _ in range(repeats)]
    untracked, *tracked = map(median, zip(*turns, strict=True))
    for store, seconds in zip(STORES[1:], tracked, strict=True):
        yield {
            "command": " ".join(("lto", *words)),
            "store": store,
            "untracked_s": untracked,
            "tracked_s": seconds,
            "cost_s": seconds - untracked,
            "cost_%": 100 * (seconds / untracked - 1),
        }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=900, help="for each collect and train")
    parser.add_argument("--repeats", type=int, default=3, help="of each command")
    parser.add_argument("--out", type=Path, default=Path("outputs/parallel"))
    options = parser.parse_args()
    collect = ("collect", f"samples={options.samples}")
    commands = (
        ("solve", "../medium", "iterations=1"),
        ("solve", "../medium", "time_limit=3"),
        (*collect, "workers=2"),
        ("train", f"samples={options.samples}", "rounds=1", "workers=2"),
    )
    with TemporaryDirectory() as name:
        folder, instance = Path(name), lto.generate("medium-moderate")
        lto.write_instance(instance, folder / "medium")
        lto.solve(instance, iterations=1)  # Compiling happens once, and is not measured.
        speeds = list(speed_ups(collect, options.repeats, folder))
        costs = [row for c in commands for row in tracking_costs(c, options.repeats, folder)]
    publish_table(pd.DataFrame(speeds).round(2), options.out / "workers.csv")
    publish_table(pd.DataFrame(costs).round(2), options.out / "tracking.csv")


if __name__ == "__main__":
    main()
