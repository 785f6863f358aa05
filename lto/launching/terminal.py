"""Progress and results, for people. Progress goes to stderr, and results to stdout."""

import re
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress

from rich import box
from rich.console import Console
from rich.table import Table

from lto.problems.faults import Fault
from lto.runtime.monitor import Listener, Progress

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")
_ROWS_PER_SEARCH = 10
_LONGEST_SILENCE_S = 10.0


def note(message: str) -> None:
    # Progress that cannot be shown, as when its log is on a full disk, must not end a search.
    with suppress(OSError):
        print(f"{printable(message)}\n", end="", file=sys.stderr, flush=True)


def printable(text: object) -> str:
    """Control characters in users' ids are spelt out, so that a terminal won't obey them."""
    return _CONTROL.sub(lambda found: repr(found[0])[1:-1], str(text))


def show_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    table = Table(*header, box=box.SIMPLE_HEAD)
    for row in rows:
        table.add_row(*(f"{c:.10g}" if isinstance(c, float) else printable(c) for c in row))
    # Cells hold users' ids, which must not be read as markup.
    Console(markup=False, emoji=False, highlight=False, width=200).print(table)


def show_faults(faults: Sequence[Fault]) -> None:
    print(*map(printable, faults), f"The plan is invalid. Faults: {len(faults)}.", sep="\n")


class Notes(Listener):
    def note(self, message: str) -> None:
        note(message)


class SearchRows(Notes):
    """A header, then a row for each tenth of the search, and more if that takes long."""

    def __init__(self, objective_name: str) -> None:
        self._header: str | None = f"{'seconds':>9} {'iteration':>12} {objective_name:>12}"
        self._next_share, self._next_second = 0.0, 0.0

    def progress(self, progress: Progress, share_done: float) -> None:
        if share_done < self._next_share and progress.seconds < self._next_second:
            return
        if self._header:
            note(self._header)
            self._header = None
        note(f"{progress.seconds:9.1f} {progress.iteration:12,} {progress.objective:12,.10g}")
        self._next_share = share_done + 1 / _ROWS_PER_SEARCH
        self._next_second = progress.seconds + _LONGEST_SILENCE_S


def counter(what: str, total: int, done: int = 0) -> Callable[[int], None]:
    """A function that counts finished work, and says how long the rest will take."""
    started, first, shown = time.monotonic(), done, 0.0
    note(f"{done:,} of {total:,} {what}")

    def advance(amount: int) -> None:
        nonlocal done, shown
        done, elapsed = done + amount, time.monotonic() - started
        if done >= total or elapsed - shown >= _LONGEST_SILENCE_S:
            shown, left = elapsed, elapsed * (total - done) / (done - first)
            note(f"{done:,} of {total:,} {what}, {elapsed:.0f} s so far, about {left:.0f} s left")

    return advance
