"""A column of text. It is parsed as a whole, so that its cells can settle each other's doubts."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol, TypeVar, runtime_checkable

from lto.errors import InputError
from lto.files.tables.grid import Grid

Value = TypeVar("Value")

_LONGEST_QUOTE = 60


@dataclass(frozen=True)
class Column:
    """The cells of one column, and where they came from.

    Attributes
    ----------
    grid
        The rows of the file.
    name
        As the file's header spells it.
    cells
        The text of each row of data, trimmed.
    rows
        By index in `cells`: the number of the row, as a spreadsheet shows it.
    """

    grid: Grid
    name: str
    cells: list[str]
    rows: Sequence[int]

    @cached_property
    def distinct(self) -> list[str]:
        """Each different cell once, in the order in which they first appear."""
        return list(dict.fromkeys(self.cells))

    def map(self, parse_cell: Callable[[str], Value]) -> list[Value]:
        """The value of every cell. Each distinct cell is parsed only once.

        A ValueError from `parse_cell` becomes an `InputError` that names the cell.
        """
        values = {}
        for cell in self.distinct:
            try:
                values[cell] = parse_cell(cell)
            except ValueError as error:
                raise self.error(self.cells.index(cell), str(error)) from error
        return list(map(values.__getitem__, self.cells))

    def error(self, index: int, message: str) -> InputError:
        """An error about ``cells[index]``, which names its file, row and column."""
        place = f"{self.grid.place}, row {self.rows[index]}, column {self.name}"
        return InputError(f"{place}: {message}")


@runtime_checkable
class ColumnParser(Protocol):
    """A parser that needs to see a whole column."""

    def read(self, column: Column) -> list[Any]:
        """The value of every cell. Raises ``column.error(...)`` for the first bad one."""


# Either a function from one cell's text to its value, or a parser of the whole column.
Parser = Callable[[str], Any] | ColumnParser


def parse_column(column: Column, parser: Parser) -> list[Any]:
    """The value of every cell, by either kind of parser."""
    if isinstance(parser, ColumnParser):
        return parser.read(column)
    return column.map(parser)


def quoted(cell: str) -> str:
    """A cell as a message shows it: short, and without control characters."""
    if len(cell) > _LONGEST_QUOTE:
        cell = cell[: _LONGEST_QUOTE - len("...")] + "..."
    return repr(cell)
