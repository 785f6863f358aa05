"""Time and peak memory of whole commands, each in a new folder with a new MLflow store.

Memory is the largest sum of resident sizes over a command and every process that it starts.
"""

import argparse
from collections.abc import Iterator
from pathlib import Path

import lto
from experiments.benchmarks.commands import Cost, measure_command
from lto.files.bundled import DATA
from lto.files.tables.table import write_table
from lto.launching.terminal import show_table

SMALL = "small-tight"
MEDIUM = "medium-moderate"
FULL = "full-moderate"


def commands(samples: int) -> Iterator[list[str]]:
    """The words of each command. It runs in a folder beside the instances and the samples."""
    yield ["--help"]
    for size in (SMALL, MEDIUM):
        for method in ("anneal", "lto", "hybrid"):
            yield ["solve", f"../{size}", f"method={method}", "time_limit=10"]
    yield ["solve", f"../{MEDIUM}", "iterations=1", "track=false"]
    yield ["solve", f"../{FULL}", "time_limit=60"]
    if samples:
        yield [
            "collect",
            f"samples={samples}",
            "size=[small-tight,small-moderate]",
            f"model={DATA}/models/pods.json",
            "out=../samples",
        ]
        yield ["fit", "data=../samples"]


def main() -> None:
    """Measure every command, and write ``costs.csv``."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=20_000, help="0 skips collect and fit")
    parser.add_argument("--out", type=Path, default=Path("outputs/costs"))
    options = parser.parse_args()

    # Earlier samples would be resumed, and would seem to cost nothing.
    if (options.out / "samples").exists():
        raise SystemExit(f"{options.out} holds samples already; choose another --out")
    for size in (FULL, SMALL, MEDIUM):
        lto.write_instance(lto.generate(size), options.out / size)
    lto.solve(lto.generate(MEDIUM), iterations=1)  # Compiling happens once, and is not measured.

    costs = [measure_command(*words, folder=options.out) for words in commands(options.samples)]
    write_table(options.out / "costs.csv", Cost._fields, costs)
    show_table(Cost._fields, costs)


if __name__ == "__main__":
    main()
