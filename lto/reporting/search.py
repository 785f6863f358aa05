"""What a plan's folder tells of the search that found it. Other planners' folders tell nothing."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields, replace
from math import ceil, isclose
from pathlib import Path
from typing import NamedTuple

from lto.errors import InputError
from lto.files.documents import read_document, validate
from lto.files.tables.numbers import number
from lto.files.tables.table import read_table
from lto.keys import NonNegative, Number
from lto.reporting.parts import Figure
from lto.words import amount

# A longer record of progress is thinned out, which keeps the page small.
_MOST_STEPS = 1000
# A smaller gap would be rounded to 0.0%, which reads as a proof.
_LEAST_GAP_SHOWN = 0.0005


class Step(NamedTuple):
    """The objective of the best plan after so many seconds of search."""

    seconds: float
    objective: float


@dataclass(frozen=True)
class Search:
    """The search that found a plan. What its folder doesn't tell is None.

    Attributes
    ----------
    objective
        The plan's own, as measured.
    bound
        A proven limit that no plan's objective can pass.
    method, seconds, iterations, seed, stopped_by
        As the plan's summary gives them.
    steps
        The improvements, in time order.
    """

    objective: Number
    method: str | None = None
    bound: Number | None = None
    seconds: NonNegative | None = None
    iterations: int | None = None
    seed: int | None = None
    stopped_by: str | None = None
    steps: tuple[Step, ...] = ()

    def gap(self, unit: str) -> Figure:
        """The headline figure of how far the objective, which counts `unit`, is from the bound."""
        label = "Gap to the best"
        if self.bound is None:
            return Figure(label, value="unknown", remark="this plan comes with no proven limit")

        limit = f"no plan can beat {amount(self.bound)} {unit}"
        if self.bound == self.objective:
            return Figure(label, value="0%", remark=limit)

        gap = abs(self.bound - self.objective) / max(abs(self.bound), abs(self.objective))
        percentage = f"{gap:.1%}" if gap >= _LEAST_GAP_SHOWN else "< 0.1%"
        return Figure(label, value=percentage, remark=f"at most: {limit}")


def read_search(
    summary: Path, progress: Path, measured: Mapping[str, float], warn: Callable[[str], None]
) -> Search:
    """Read as much of the search as a plan's folder tells truly.

    Parameters
    ----------
    summary, progress
        The plan's ``summary.json`` and ``progress.csv``. Either may be absent.
    measured
        The plan's ``objective`` and its figures, by name. A true summary agrees with them.
    warn
        Is told why a file is left out. If the summary is, so is the progress.
    """
    search = Search(objective=measured["objective"])
    try:
        if summary.exists():
            search = _read_summary(summary, measured)
        if progress.exists():
            search = replace(search, steps=_read_steps(progress))
    except InputError as error:
        warn(f"{error}. The page does without it.")
    return search


def _read_summary(path: Path, measured: Mapping[str, float]) -> Search:
    summary = read_document(path)
    for name, value in measured.items():
        claim = summary.get(name, value)
        if not isinstance(claim, int | float) or not isclose(claim, value, abs_tol=1e-6):
            raise InputError(f"{path}: its {name} is {claim!r}, but that of the plan is {value}")

    wanted = {field.name for field in fields(Search)} - {"steps"}
    values = {name: value for name, value in summary.items() if name in wanted}
    values["objective"] = measured["objective"]
    return validate(Search, values, path)


def _read_steps(path: Path) -> tuple[Step, ...]:
    rows = read_table(path, {"seconds": number, "objective": number})
    steps = [Step(seconds, objective) for seconds, objective in rows]
    if not steps:
        return ()

    steps.sort(key=lambda step: step.seconds)
    stride = ceil(len(steps) / _MOST_STEPS)
    *earlier, last = steps
    return (*earlier[::stride], last)
