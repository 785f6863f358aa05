"""Finding a table's header, below whatever stands above it, and its columns by name.

A column's *position* is its index in a row, from 0. A name's *key* is what is left of it without
case, accents, spaces and punctuation. Two names match if their keys do.
"""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterable, Mapping
from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple

from lto.errors import InputError
from lto.files.tables.grid import Grid, Row, filled_cells
from lto.files.tables.limits import MOST_COLUMNS

_ROWS_SEARCHED = 100
_COLUMNS_SEARCHED = 1_000
_LONGEST_NAME = 200
_NAMES_LISTED = 30

_CAMEL_CASE_JOINT = re.compile(r"(?<=[a-z])(?=[A-Z])")
_WORD = re.compile(r"[^\W_]+")

_SHORTEST_ABBREVIATION = 4
_MISSPELLING_SIMILARITY = 0.8


class Header(NamedTuple):
    """The row of a grid that names its columns.

    Attributes
    ----------
    grid
        The rows that it stands among.
    row
        Its number, from 1. It is 0 for a table that has no header.
    names
        By position: the name of each column.
    """

    grid: Grid
    row: int
    names: Row

    @property
    def listing(self) -> str:
        """The names, as a message lists them."""
        shown = [f"{name!r:.40}" for name in self.names if name]
        ending = " and more" if len(shown) > _NAMES_LISTED else ""
        return ", ".join(shown[:_NAMES_LISTED]) + ending

    @property
    def sample_rows(self) -> list[Row]:
        """The first rows below the header that are as wide as it is."""
        below = self.grid.head[self.row :]
        return [row for row in below if any(row) and len(row) >= len(self.names)]

    def describe(self, positions: Mapping[str, int]) -> str:
        """Say which columns were chosen, as in ``order is 'Order No', sku is 'Item'``."""
        return ", ".join(
            f"{role} is {self.names[position]!r}" for role, position in positions.items()
        )

    def error(self, message: str) -> InputError:
        """An error about the table as a whole, which names its file and sheet."""
        return InputError(f"{self.grid.place}: {message}")


@lru_cache(maxsize=10_000)
def name_words(name: str) -> tuple[str, ...]:
    """A name's words, without case, accents and punctuation: ``OrderNo.`` is order and no."""
    decomposed = unicodedata.normalize("NFKD", name[:_LONGEST_NAME])
    unaccented = "".join(letter for letter in decomposed if not unicodedata.combining(letter))
    spaced = _CAMEL_CASE_JOINT.sub(" ", unaccented)
    return tuple(_WORD.findall(spaced.casefold()))


def name_key(name: str) -> str:
    """What all spellings of a name have in common: ``X (m)`` and ``x_m`` are both ``xm``."""
    return "".join(name_words(name))


def best_header(grids: Iterable[Grid], score: Callable[[Row], float]) -> Header:
    """The first of the rows that `score` highest as a header.

    If none scores at all, it is the row with the most cells in the first grid.
    """

    def header_score(header: Header) -> float:
        return score(header.names[:_COLUMNS_SEARCHED])

    candidates = [header for grid in grids for header in _candidates(grid)]
    best = max(candidates, key=header_score)
    if header_score(best):
        return best

    first_grid = candidates[0].grid
    in_first_grid = [header for header in candidates if header.grid is first_grid]
    return max(in_first_grid, key=lambda header: len(filled_cells(header.names)))


def named_positions(
    header: Header, names: Collection[str], optional: Collection[str]
) -> dict[str, int]:
    """By name: the position of each of these columns. Only an `optional` one may be absent."""
    header_keys = [name_key(name) for name in header.names]
    wanted_keys = {name_key(name) for name in names}
    extra_names = [name for name in header.names if name_key(name) not in wanted_keys]

    positions = {}
    for name in names:
        key = name_key(name)
        if header_keys.count(key) > 1:
            raise header.error(f"the column {name!r} is repeated")
        if key in header_keys:
            positions[name] = header_keys.index(key)
        elif name in optional:
            refuse_misspelling(header, extra_names, absent=name)
        else:
            raise header.error(f"the column {name!r} is missing; found {header.listing}")
    return positions


def refuse_misspelling(header: Header, extra_names: Iterable[str], absent: str) -> None:
    """Refuse an extra column whose name resembles that of an `absent` optional one.

    A misspelt optional column would otherwise be ignored, and its values lost.
    """
    for name in extra_names:
        if _resembles(name, absent):
            raise header.error(
                f"unknown column {name!r}; did you mean {absent!r}? If not, give it another name"
            )


def _resembles(found: str, wanted: str) -> bool:
    found_key = name_key(found)
    wanted_key = name_key(wanted)
    same_first_word = name_words(found)[:1] == name_words(wanted)[:1]
    abbreviated = len(found_key) >= _SHORTEST_ABBREVIATION and wanted_key.startswith(found_key)
    misspelt = bool(get_close_matches(found_key, [wanted_key], cutoff=_MISSPELLING_SIMILARITY))
    return same_first_word or abbreviated or misspelt


def _candidates(grid: Grid) -> list[Header]:
    """The rows that may be the header. A grid without any has one that names nothing."""
    candidates = []
    for number, row in enumerate(grid.head, 1):
        header = Header(grid=grid, row=number, names=row)
        if any(row[MOST_COLUMNS:]):
            raise header.error(f"row {number} has more than the limit of {MOST_COLUMNS:,} columns")
        if any(row):
            candidates.append(header)
    return candidates[:_ROWS_SEARCHED] or [Header(grid=grid, row=0, names=[])]
