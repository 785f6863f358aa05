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
from lto.files.tables import write_table
from lto.stages.terminal import show_table

COLUMNS = ("command", "seconds", "peak_mb")


def measure(*words: str, folder: Path) -> tuple[str, float, int]:
    started, peak = time.monotonic(), 0
    command = [sys.executable, "-m", "lto", *words]
    with TemporaryDirectory(dir=folder) as fresh:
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
    parser.add_argument("--out", type=Path, default=Path("outputs/costs.csv"))
    options = parser.parse_args()
    commands = [["--help"]]
    for size in ("small-tight", "medium-moderate"):
        for method in ("anneal", "lto", "hybrid"):
            commands.append(["solve", f"../{size}", f"method={method}", "time_limit=10"])
    if options.samples:
        model, sizes = f"model={DATA}/models/pods.json", "size=[small-tight,small-moderate]"
        commands.append(["collect", f"samples={options.samples}", sizes, model, "out=../samples"])
        commands.append(["fit", "data=../samples"])
    with TemporaryDirectory() as folder:
        for size in ("small-tight", "medium-moderate"):
            lto.write_instance(instance := lto.generate(size), Path(folder, size))
        lto.solve(instance, iterations=1)  # Compiling happens once, and is not measured.
        rows = [measure(*words, folder=Path(folder)) for words in commands]
    options.out.parent.mkdir(parents=True, exist_ok=True)
    write_table(options.out, COLUMNS, rows)
    show_table(COLUMNS, rows)


if __name__ == "__main__":
    main()
