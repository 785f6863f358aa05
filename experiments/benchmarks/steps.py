"""Each annealer's steps per second, in this checkout and in another, side by side.

Both solve the same instance from the same seed on one chain, each in a process that runs this file.
The two run at once on one core, so that a change in the machine's speed meets both alike, and each
counts its own processor time. That takes Linux. The time is that of the whole of `lto.solve`.
"""

import argparse
import json
import os
import subprocess
import sys
import time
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
    """One annealer on one size, with the iterations that take it a few seconds at most."""

    problem: str
    size: str
    method: str
    iterations: int


CASES = (
    Case("pods", "small-tight", "anneal", 500_000),
    Case("pods", "full-moderate", "anneal", 600_000),
    Case("sorting", "rw-200", "anneal", 1_000_000),
    Case("totes", "III-5", "anneal", 500_000),
    Case("totes", "III-5", "rmha", 50_000),
    Case("energy", "medium", "anneal", 3_000),
    Case("pickers", "isg4", "anneal", 500_000),
)


class Checkout:
    """A process that solves with the lto of one checkout."""

    def __init__(self, process: subprocess.Popen[str]) -> None:
        self._process = process

    def start(self, case: Case, seed: int) -> None:
        """Begin a run."""
        assert self._process.stdin
        print(json.dumps({"seed": seed, **case._asdict()}), file=self._process.stdin, flush=True)

    def finish(self) -> dict[str, float]:
        """Wait for the run, and return its `speed` in steps per second, and its `objective`."""
        assert self._process.stdout
        figures: dict[str, float] = json.loads(self._process.stdout.readline())
        return figures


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
    speeds: dict[Checkout, list[float]] = {ours: [], theirs: []}
    objectives: dict[Checkout, list[float]] = {ours: [], theirs: []}
    for seed in range(seeds + 1):
        ours.start(case, seed)
        theirs.start(case, seed)
        for checkout in (ours, theirs):
            run = checkout.finish()
            if seed > 0:  # The first run loads the kernels.
                speeds[checkout].append(run["speed"])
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
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    for line in sys.stdin:
        asked = json.loads(line)
        instance = _instance(asked["problem"], asked["size"])
        started_s = time.process_time()
        result = lto.solve(
            instance,
            method=asked["method"],
            iterations=asked["iterations"],
            seed=asked["seed"],
            workers=1,
        )
        speed = result.iterations / (time.process_time() - started_s)
        print(json.dumps({"speed": speed, "objective": result.objective}), flush=True)


@cache
def _instance(problem: str, size: str) -> Any:
    return lto.generate(size, seed=1, problem=problem)


def main() -> None:
    """Compare the cases of the problems that the command line names, and print the table."""
    problems = sorted({case.problem for case in CASES})
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path, help="the folder of another checkout of lto")
    parser.add_argument("--problems", nargs="+", choices=problems, default=problems)
    parser.add_argument("--seeds", type=int, default=8, help="how many runs each one makes")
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
