"""Finding a table's header, below whatever stands above it."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple

from lto.errors import InputError
from lto.files.tables.grid import Grid, Row
from lto.files.tables.limits import MOST_COLUMNS

_ROWS_SEARCHED = 100
_COLUMNS_SEARCHED = 1_000
_LONGEST_NAME = 200
_NAMES_LISTED = 30


class Header(NamedTuple):
    grid: Grid
    row: int  # Counted from 1. It is 0 for a table that has none.
    names: Row

    @property
    def listing(self) -> str:
        names = [f"{name!r:.40}" for name in self.names if name]
        return ", ".join(names[:_NAMES_LISTED]) + (" and more" * (len(names) > _NAMES_LISTED))

    @property
    def sample(self) -> list[Row]:
        """The first rows below the header that are as wide as it is."""
        below = self.grid.head[self.row :]
        return [row for row in below if any(row) and len(row) >= len(self.names)]

    def roles(self, positions: Mapping[str, int]) -> str:
        return ", ".join(f"{role} is {self.names[at]!r}" for role, at in positions.items())

    def error(self, message: str) -> InputError:
        return InputError(f"{self.grid.place}: {message}")


@lru_cache(maxsize=10_000)
def words(name: str) -> tuple[str, ...]:
    """A name's words, without case, accents and punctuation: ``OrderNo.`` is order and no."""
    letters = unicodedata.normalize("NFKD", name[:_LONGEST_NAME])
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return tuple(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", bare).casefold()))


def key(name: str) -> str:
    """What all spellings of a name have in common."""
    return "".join(words(name))


def best_header(grids: Iterable[Grid], score: Callable[[Row], float]) -> Header:
    """The first of the rows that score highest, or the first widest if none scores."""
    candidates = list(_candidates(grids))
    best = max(candidates, key=lambda header: score(header.names[:_COLUMNS_SEARCHED]))
    if score(best.names[:_COLUMNS_SEARCHED]):
        return best
    likeliest = (header for header in candidates if header.grid is candidates[0].grid)
    return max(likeliest, key=lambda header: sum(map(bool, header.names)))


def exact_positions(
    header: Header, names: Collection[str], optional: Collection[str]
) -> dict[str, int]:
    """Where each of the named columns is. Only an optional one may be absent."""
    keys = list(map(key, header.names))
    wanted = set(map(key, names))
    spare = [cell for cell in header.names if key(cell) not in wanted]
    for name in names:
        if keys.count(key(name)) > 1:
            raise header.error(f"the column {name!r} is repeated")
        if key(name) in keys:
            continue
        if name not in optional:
            raise header.error(f"the column {name!r} is missing; found {header.listing}")
        refuse_near_miss(header, spare, name)
    return {name: keys.index(key(name)) for name in names if key(name) in keys}


def refuse_near_miss(header: Header, spare: Iterable[str], absent: str) -> None:
    """A misspelt optional column would otherwise pass for an extra one, and be lost."""
    if near := next((cell for cell in spare if _resembles(cell, absent)), None):
        raise header.error(
            f"unknown column {near!r}; did you mean {absent!r}? If not, give it another name"
        )


def _resembles(cell: str, name: str) -> bool:
    same_start = words(cell)[:1] == words(name)[:1]
    shortened = len(key(cell)) > 3 and key(name).startswith(key(cell))
    return same_start or shortened or bool(get_close_matches(key(cell), [key(name)], cutoff=0.8))


def _candidates(grids: Iterable[Grid]) -> Iterator[Header]:
    for grid in grids:
        filled = [Header(grid, k, row) for k, row in enumerate(grid.head, 1) if any(row)]
        for wide in (header for header in filled if any(header.names[MOST_COLUMNS:])):
            raise wide.error(f"row {wide.row} has more than the limit of {MOST_COLUMNS:,} columns")
        yield from filled[:_ROWS_SEARCHED] or [Header(grid, 0, [])]
