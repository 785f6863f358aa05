"""Planners side by side: one run at a time, each plan checked, and each result saved at once."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import product
from pathlib import Path
from types import MappingProxyType
from typing import Any, NamedTuple

import pandas as pd

import lto
from experiments.benchmarks.rival import run_rival
from lto.files.output.atomic import write_text
from lto.problems import load_problem
from lto.research.intervals import half_interval
from lto.research.sources import Source

RIVAL = "rival"

# What is saved of one run, by column.
Row = dict[Hashable, object]


class Entrant(NamedTuple):
    """A planner with a time limit.

    Attributes
    ----------
    name
        What the tables call it. `RIVAL` stands for the rival's command, and any other for lto.
    seconds
        Its time limit.
    options
        More keyword arguments of `lto.solve`.
    """

    name: str
    seconds: float
    options: Mapping[str, Any] = MappingProxyType({})

    def __str__(self) -> str:
        return f"{self.name}, {self.seconds:g} s"


class Pair(NamedTuple):
    """Two entrants to compare. Their ratio is the figure of `one` over that of the `other`."""

    one: Entrant
    other: Entrant


class Contest:
    """Runs entrants on instances, and keeps every run in a file.

    Parameters
    ----------
    path
        The file, with a line of JSON for each run. A run that it holds already is not repeated.
    rival
        The rival's command. Without one, the rival is left out.
    """

    def __init__(self, path: Path, rival: str | None) -> None:
        self._path = path
        self._rival = rival
        saved = pd.read_json(path, lines=True, dtype=False) if path.exists() else pd.DataFrame()
        self._rows = {_key(row): row for row in saved.to_dict("records")}

    def run(
        self, sources: Iterable[Source], seeds: Iterable[int], entrants: Sequence[Entrant]
    ) -> pd.DataFrame:
        """Run each entrant on each instance with each seed, and return a row for each run.

        Entrants take turns on each instance, so that a drift in speed hits all alike.
        """
        present = [entrant for entrant in entrants if self._rival or entrant.name != RIVAL]
        rows = []
        for source, seed, entrant in product(sources, seeds, present):
            row: Row = {
                "group": source.group,
                "instance": source.name,
                "seed": seed,
                "name": entrant.name,
                "limit_s": entrant.seconds,
                "entrant": str(entrant),
            }
            if _key(row) not in self._rows:
                self._save(row | self._figures(source, seed, entrant))
            rows.append(self._rows[_key(row)])
        return pd.DataFrame(rows)

    def _save(self, row: Row) -> None:
        print(*_key(row), row["objective"], sep="; ", flush=True)
        self._rows[_key(row)] = row
        every_run = pd.DataFrame(list(self._rows.values()))
        write_text(self._path, every_run.to_json(orient="records", lines=True))

    def _figures(self, source: Source, seed: int, entrant: Entrant) -> dict[str, object]:
        """Make one run, and return its objective and its other figures."""
        instance = source.load()
        if entrant.name == RIVAL:
            assert self._rival and source.folder, "the rival needs a command and a folder"
            plan = run_rival(self._rival, source.folder, entrant.seconds, seed)
            problem = load_problem(source.problem)
            objective = problem.objective(instance, plan)
            return {"objective": objective, **problem.figures(instance, plan)}

        result = lto.solve(instance, time_limit=entrant.seconds, seed=seed, **entrant.options)
        if result.stopped_by == "interrupt":
            raise KeyboardInterrupt
        return {
            "objective": result.objective,
            "bound": result.bound,
            "iterations": result.iterations,
            "history": [[round(step.seconds, 3), step.objective] for step in result.history],
            **result.figures,
        }


def means(runs: pd.DataFrame, figure: str = "objective") -> pd.DataFrame:
    """The mean of a `figure`, with a row for each entrant and a column for each group."""
    table = runs.pivot_table(values=figure, index="entrant", columns="group", sort=False)
    return table.round(1).reset_index()


def ratios(runs: pd.DataFrame, pairs: Iterable[Pair], figure: str = "objective") -> pd.DataFrame:
    """A row for each pair that ran, with its mean ratio in all and in each group of instances.

    Runs are paired by instance and seed. ``±95%`` is half the width of Student's 95% interval.
    """
    paired = runs.pivot(index=["group", "instance", "seed"], columns="entrant", values=figure)
    rows = []
    for one, other in pairs:
        if str(one) not in paired or str(other) not in paired:
            continue
        ratio = paired[str(one)] / paired[str(other)]
        row = {
            "ratio": f"{one} / {other}",
            "pairs": len(ratio),
            "mean": ratio.mean(),
            "±95%": half_interval(ratio),
            **ratio.groupby("group").mean().to_dict(),
        }
        rows.append(row)
    return pd.DataFrame(rows).round(4)


def _key(row: Row) -> tuple[object, ...]:
    """What tells a run from every other."""
    return row["instance"], row["seed"], row["entrant"]
