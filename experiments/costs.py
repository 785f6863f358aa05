"""Time and peak memory of whole commands, each in a new folder with a new MLflow store.

Memory is the largest sum of resident sizes over a command and every process that it starts.
"""

import argparse
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil

import lto
from lto.files.bundled import DATA
from lto.files.tables.table import write_table
from lto.launching.terminal import show_table

COLUMNS = ("command", "seconds", "peak_mb")
SIZES = ("small-tight", "medium-moderate")
FULL_SIZE = "full-moderate"


def measure(*words: str, folder: Path) -> tuple[str, float, int]:
    started, peak = time.monotonic(), 0
    command = [sys.executable, "-m", "lto", *words]
    with TemporaryDirectory(dir=folder, ignore_cleanup_errors=True) as fresh:
        process = psutil.Popen(command, cwd=fresh, stdout=subprocess.DEVNULL)
        while process.poll() is None:
            with suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            with suppress(psutil.TimeoutExpired):
                process.wait(0.1)
        seconds = time.monotonic() - started
    if process.returncode:
        raise SystemExit(f"lto {' '.join(words)} failed")
    shown = (word for word in words if not word.startswith("model="))
    return " ".join(("lto", *shown)), round(seconds, 2), peak // 10**6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=20_000, help="0 skips collect and fit")
    parser.add_argument("--out", type=Path, default=Path("outputs/costs"))
    options = parser.parse_args()
    commands = [["--help"]]
    for size in SIZES:
        for method in ("anneal", "lto", "hybrid"):
            commands.append(["solve", f"../{size}", f"method={method}", "time_limit=10"])
    commands.append(["solve", f"../{SIZES[-1]}", "iterations=1", "track=false"])
    commands.append(["solve", f"../{FULL_SIZE}", "time_limit=60"])
    if options.samples:
        model, sizes = f"model={DATA}/models/pods.json", "size=[small-tight,small-moderate]"
        commands.append(["collect", f"samples={options.samples}", sizes, model, "out=../samples"])
        commands.append(["fit", "data=../samples"])
    # Earlier samples would be resumed, and would seem to cost nothing.
    if (options.out / "samples").exists():
        raise SystemExit(f"{options.out} holds samples already; choose another --out")
    for size in (FULL_SIZE, *SIZES):
        lto.write_instance(instance := lto.generate(size), options.out / size)
    lto.solve(instance, iterations=1)  # Compiling happens once, and is not measured.
    rows = [measure(*words, folder=options.out) for words in commands]
    write_table(options.out / "costs.csv", COLUMNS, rows)
    show_table(COLUMNS, rows)


if __name__ == "__main__":
    main()
