"""Progress and results, for people. Progress goes to stderr, and results to stdout."""

import math
from collections.abc import Iterable, Sequence

import rich.progress
from rich import box
from rich.console import Console
from rich.table import Table

from lto.notes import note, printable
from lto.problems.faults import Fault
from lto.runtime.monitor import Listener, Progress

_ROWS_PER_SEARCH = 10
_LONGEST_SILENCE_S = 10.0
_WIDEST_TABLE = 200


def show_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a table, whose columns have the names in `header`."""
    table = Table(*header, box=box.SIMPLE_HEAD)
    for row in rows:
        table.add_row(*map(_cell_text, row))
    # Cells hold users' ids, which must not be read as markup.
    Console(markup=False, emoji=False, highlight=False, width=_WIDEST_TABLE).print(table)


def show_faults(faults: Sequence[Fault]) -> None:
    """Print each fault of an invalid plan, and then their number."""
    for fault in faults:
        print(printable(fault))
    print(f"The plan is invalid. Faults: {len(faults)}.")


class Notes(Listener):
    """Shows what a search has to say, such as that it is compiling, but not its progress."""

    def note(self, message: str) -> None:
        """Print the message to stderr."""
        note(message)


class SearchRows(Notes):
    """Shows a search's progress too, in a table whose last column is `objective_name`."""

    def __init__(self, objective_name: str) -> None:
        self._objective_name = objective_name
        self._has_header = False
        self._next_share = 0.0
        self._next_second = 0.0

    def progress(self, progress: Progress, share_done: float) -> None:
        """Print a row for each tenth of the search, and more if that takes long."""
        if share_done < self._next_share and progress.seconds < self._next_second:
            return
        if not self._has_header:
            note(f"{'seconds':>9} {'iteration':>12} {self._objective_name:>12}")
            self._has_header = True
        note(f"{progress.seconds:9.1f} {progress.iteration:12,} {progress.objective:12,.10g}")
        self._next_share = share_done + 1 / _ROWS_PER_SEARCH
        self._next_second = progress.seconds + _LONGEST_SILENCE_S


class WorkCounter:
    """Counts finished work, and says now and then how long the rest will take.

    Parameters
    ----------
    unit
        What is counted, such as "samples".
    total, done
        How many there are to be, and how many an earlier run has left.
    """

    def __init__(self, unit: str, total: int, done: int = 0) -> None:
        # Rich keeps the time and estimates the rest. We print lines, which suit a log, and no bar.
        self._progress = rich.progress.Progress(disable=True, speed_estimate_period=math.inf)
        self._progress.add_task(unit, total=total, completed=done)
        [self._work] = self._progress.tasks
        # The speed is measured from the first advance.
        self._progress.advance(self._work.id, 0)
        self._shown_at_s = 0.0
        note(self._count())

    def advance(self, amount: int) -> None:
        """Count so many more as finished."""
        self._progress.advance(self._work.id, amount)
        elapsed_s = self._work.elapsed or 0.0
        if self._work.finished or elapsed_s - self._shown_at_s >= _LONGEST_SILENCE_S:
            self._shown_at_s = elapsed_s
            left_s = self._work.time_remaining or 0.0
            note(f"{self._count()}, {elapsed_s:.0f} s so far, about {left_s:.0f} s left")

    def _count(self) -> str:
        return f"{self._work.completed:,} of {self._work.total:,} {self._work.description}"


def _cell_text(cell: object) -> str:
    return f"{cell:.10g}" if isinstance(cell, float) else printable(cell)
