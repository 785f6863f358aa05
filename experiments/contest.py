"""Planners side by side: one run at a time, each plan checked, and each result saved at once."""

import math
import shlex
import subprocess
from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import pandas as pd
from scipy import stats

import lto
from lto.files.output.atomic import write_text
from lto.launching.sources import Source
from lto.problems import load_problem

RIVAL = "rival"


class Entrant(NamedTuple):
    name: str
    seconds: float
    options: Mapping[str, Any] = {}

    def __str__(self) -> str:
        return f"{self.name}, {self.seconds:g} s"


class Contest:
    """A run that its file already holds is not repeated."""

    def __init__(self, path: Path, rival: str | None) -> None:
        self._path, self._rival = path, rival
        saved = pd.read_json(path, lines=True, dtype=False) if path.exists() else pd.DataFrame()
        self._rows = {self._key(row): row for row in saved.to_dict("records")}

    def run(
        self, sources: Iterable[Source], seeds: Iterable[int], entrants: Sequence[Entrant]
    ) -> pd.DataFrame:
        """Entrants take turns on each instance, so that a drift in speed hits all alike."""
        rows, able = [], [one for one in entrants if self._rival or one.name != RIVAL]
        for source, seed, entrant in product(sources, seeds, able):
            row = {"group": source.group, "instance": source.name, "seed": seed}
            row |= {"name": entrant.name, "limit_s": entrant.seconds, "entrant": str(entrant)}
            if self._key(row) not in self._rows:
                self._save(row | self._figures(source, seed, entrant))
            rows.append(self._rows[self._key(row)])
        return pd.DataFrame(rows)

    @staticmethod
    def _key(row: Mapping[Any, Any]) -> tuple[str, int, str]:
        return row["instance"], row["seed"], row["entrant"]

    def _save(self, row: dict[str, Any]) -> None:
        print(*self._key(row), row["objective"], sep="; ", flush=True)
        self._rows[self._key(row)] = row
        every_run = pd.DataFrame(self._rows.values())
        write_text(self._path, every_run.to_json(orient="records", lines=True))

    def _figures(self, source: Source, seed: int, entrant: Entrant) -> dict[str, Any]:
        if entrant.name == RIVAL:
            return self._rivals_figures(source, seed, entrant.seconds)
        result = lto.solve(source.load(), time_limit=entrant.seconds, seed=seed, **entrant.options)
        if result.stopped_by == "interrupt":
            raise KeyboardInterrupt
        return {"objective": result.objective, "bound": result.bound, **result.figures}

    def _rivals_figures(self, source: Source, seed: int, seconds: float) -> dict[str, Any]:
        instance, problem = source.load(), load_problem(source.problem)
        plan = run_rival(self._rival or "", source.folder, seconds, seed)
        return {"objective": problem.objective(instance, plan), **problem.figures(instance, plan)}


def run_rival(command: str, instance_folder: Path, seconds: float, seed: int) -> Any:
    """Its plan, checked."""
    instance = lto.read_instance(instance_folder)
    with TemporaryDirectory() as folder:
        values = {"instance": instance_folder, "plan": folder, "seconds": seconds, "seed": seed}
        words = [word.format(**values) for word in shlex.split(command)]
        subprocess.run(words, check=True, stdout=subprocess.DEVNULL)
        plan = lto.read_plan(instance, folder)
    if faults := lto.check(instance, plan):
        raise SystemExit(f"the rival's plan for {instance_folder} breaks {faults[0]}")
    return plan


def means(runs: pd.DataFrame, figure: str = "objective") -> pd.DataFrame:
    """A row for each entrant, and a column for each class of instances."""
    table = runs.pivot_table(figure, "entrant", "group", sort=False)
    return table.round(1).reset_index()


def ratios(
    runs: pd.DataFrame, pairs: Iterable[tuple[Entrant, Entrant]], figure: str = "objective"
) -> pd.DataFrame:
    """Mean ratios of paired runs, with half the width of Student's 95% interval."""
    paired = runs.pivot(index=["group", "instance", "seed"], columns="entrant", values=figure)
    rows = []
    for one, other in pairs:
        if str(one) in paired and str(other) in paired:
            ratio = paired[str(one)] / paired[str(other)]
            spread = (
                stats.t.ppf(0.975, len(ratio) - 1) * ratio.sem() if len(ratio) > 1 else math.nan
            )
            summary = {"pairs": len(ratio), "mean": ratio.mean(), "±95%": spread}
            rows.append({"ratio": f"{one} / {other}", **summary, **ratio.groupby("group").mean()})
    return pd.DataFrame(rows).round(4)
