"""Each annealer's steps per second, in this checkout and in another, side by side.

Both make the same plans from the same seeds, on one chain. They take turns in short runs, so that a
change in the machine's speed meets both alike. Each has a process of its own, which runs this file.
"""

import argparse
import json
import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

import lto

THIS_CHECKOUT = Path(__file__).resolve().parents[2]
_SERVE = "--serve"


class Case(NamedTuple):
    """One annealer on one size, with the iterations that take it about a second."""

    problem: str
    size: str
    method: str
    iterations: int


CASES = (
    Case("pods", "medium-tight", "anneal", 300_000),
    Case("pods", "full-moderate", "anneal", 100_000),
    Case("sorting", "rw-200", "anneal", 1_000_000),
    Case("totes", "III-5", "anneal", 500_000),
    Case("totes", "III-5", "rmha", 50_000),
    Case("energy", "large", "anneal", 3_000),
    Case("pickers", "isg4", "anneal", 500_000),
)


class Checkout:
    """A process that solves with the lto of one checkout."""

    def __init__(self, process: subprocess.Popen[str]) -> None:
        self._process = process

    def solve(self, case: Case, seed: int) -> dict[str, float]:
        """The `seconds`, `iterations` and `objective` of one run."""
        assert self._process.stdin and self._process.stdout
        print(json.dumps({"seed": seed, **case._asdict()}), file=self._process.stdin, flush=True)
        answer: dict[str, float] = json.loads(self._process.stdout.readline())
        return answer


@contextmanager
def started(folder: Path) -> Iterator[Checkout]:
    """The checkout in a folder, for the length of the block."""
    with subprocess.Popen(
        [sys.executable, "-P", __file__, _SERVE],
        env=os.environ | {"PYTHONPATH": str(folder)},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    ) as process:
        yield Checkout(process)


def compare(ours: Checkout, theirs: Checkout, case: Case, seeds: int) -> dict[str, object]:
    """A row of the table, with the ratio of our speed to theirs and its 95% interval."""
    for checkout in (ours, theirs):
        checkout.solve(case, seed=0)  # This loads the kernels.

    speeds: dict[Checkout, list[float]] = {ours: [], theirs: []}
    objectives: dict[Checkout, list[float]] = {ours: [], theirs: []}
    for seed in range(seeds):
        for checkout in (ours, theirs) if seed % 2 else (theirs, ours):
            run = checkout.solve(case, seed)
            speeds[checkout].append(run["iterations"] / run["seconds"])
            objectives[checkout].append(run["objective"])

    ratios = np.divide(speeds[ours], speeds[theirs])
    return {
        **case._asdict(),
        "ours": round(np.mean(speeds[ours])),
        "theirs": round(np.mean(speeds[theirs])),
        "ratio": round(ratios.mean(), 3),
        "interval": round(stats.t.ppf(0.975, seeds - 1) * stats.sem(ratios), 3),
        "same_objectives": objectives[ours] == objectives[theirs],
    }


def serve() -> None:
    """Solve each case that arrives on standard input, and answer with its figures."""
    for line in sys.stdin:
        asked = json.loads(line)
        result = lto.solve(
            _instance(asked["problem"], asked["size"]),
            method=asked["method"],
            iterations=asked["iterations"],
            seed=asked["seed"],
            workers=1,
        )
        figures = {name: getattr(result, name) for name in ("seconds", "iterations", "objective")}
        print(json.dumps(figures), flush=True)


@cache
def _instance(problem: str, size: str) -> Any:
    return lto.generate(size, seed=1, problem=problem)


def main() -> None:
    """Compare the cases of the problems that the command line names, and print the table."""
    problems = sorted({case.problem for case in CASES})
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path, help="the folder of another checkout of lto")
    parser.add_argument("--problems", nargs="+", choices=problems, default=problems)
    parser.add_argument("--seeds", type=int, default=20, help="how many runs each one makes")
    options = parser.parse_args()
    if not (options.other / "lto" / "__init__.py").is_file():
        parser.error(f"{options.other} is not a checkout of lto")
    if options.seeds < 2:
        parser.error("an interval needs two seeds or more")

    cases = [case for case in CASES if case.problem in options.problems]
    with started(THIS_CHECKOUT) as ours, started(options.other.resolve()) as theirs:
        rows = [compare(ours, theirs, case, options.seeds) for case in cases]
    print(pd.DataFrame(rows).to_string(index=False))


if __name__ == "__main__":
    if sys.argv[1:] == [_SERVE]:
        serve()
    else:
        main()
