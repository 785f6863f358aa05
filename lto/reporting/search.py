"""What a plan's folder tells of the search that found it. Other planners' folders tell nothing."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from math import ceil, isclose
from pathlib import Path

from lto.errors import InputError
from lto.files.documents import read_document, validate
from lto.files.tables.numbers import number
from lto.files.tables.table import read_table
from lto.keys import NonNegative, Number
from lto.reporting.parts import Figure
from lto.words import amount

_MOST_STEPS = 1000


@dataclass(frozen=True)
class Search:
    objective: Number
    method: str | None = None
    bound: Number | None = None
    seconds: NonNegative | None = None
    iterations: int | None = None
    seed: int | None = None
    stopped_by: str | None = None
    steps: tuple[tuple[float, float], ...] = ()  # The seconds and objective of improvements.

    def gap(self, unit: str) -> Figure:
        label = "Gap to the best"
        if self.bound is None:
            return Figure(label, "unknown", "this plan comes with no proven limit")
        remark = f"no plan can beat {amount(self.bound)} {unit}"
        if self.bound == self.objective:
            return Figure(label, "0%", remark)
        gap = abs(self.bound - self.objective) / max(abs(self.bound), abs(self.objective))
        return Figure(label, f"{gap:.1%}" if gap >= 0.0005 else "< 0.1%", f"at most: {remark}")


def read_search(
    summary: Path, progress: Path, measured: Mapping[str, float], warn: Callable[[str], None]
) -> Search:
    """`measured` holds the plan's objective and figures, which a true summary agrees with."""
    search = Search(measured["objective"])
    try:
        if summary.exists():
            search = _read_summary(summary, measured)
        if progress.exists():
            search = replace(search, steps=_read_steps(progress))
    except InputError as error:
        warn(f"{error}. The page does without it.")
    return search


def _read_summary(path: Path, measured: Mapping[str, float]) -> Search:
    told = read_document(path)
    for key, value in measured.items():
        claim = told.get(key, value)
        if not isinstance(claim, int | float) or not isclose(claim, value, abs_tol=1e-6):
            raise InputError(f"{path}: its {key} is {claim!r}, but that of the plan is {value}")
    known = {key: told[key] for key in told.keys() & Search.__annotations__.keys() - {"steps"}}
    return validate(Search, known | {"objective": measured["objective"]}, path)


def _read_steps(path: Path) -> tuple[tuple[float, float], ...]:
    steps = sorted(read_table(path, {"seconds": number, "objective": number}), key=lambda s: s[0])
    shown = steps[:-1][:: ceil(len(steps) / _MOST_STEPS) or 1] + steps[-1:]
    return tuple((seconds, objective) for seconds, objective in shown)
