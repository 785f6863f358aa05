"""A column of text. It is parsed as a whole, so that its cells can settle each other's doubts."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol, TypeVar, runtime_checkable

from lto.errors import InputError
from lto.files.tables.grid import Grid

Value = TypeVar("Value")


@dataclass(frozen=True)
class Column:
    grid: Grid
    name: str
    cells: list[str]
    rows: Sequence[int]

    @cached_property
    def distinct(self) -> list[str]:
        return list(dict.fromkeys(self.cells))

    def map(self, parse: Callable[[str], Value]) -> list[Value]:
        """Parses each distinct cell once. A ValueError becomes an error that names the cell."""
        values = {}
        for cell in self.distinct:
            try:
                values[cell] = parse(cell)
            except ValueError as error:
                raise self.error(self.cells.index(cell), str(error)) from error
        return list(map(values.__getitem__, self.cells))

    def error(self, index: int, message: str) -> InputError:
        place = f"{self.grid.place}, row {self.rows[index]}, column {self.name}"
        return InputError(f"{place}: {message}")


@runtime_checkable
class ColumnParser(Protocol):
    def read(self, column: Column) -> list[Any]: ...


Parser = Callable[[str], Any] | ColumnParser


def parse(column: Column, parser: Parser) -> list[Any]:
    return parser.read(column) if isinstance(parser, ColumnParser) else column.map(parser)


def quoted(cell: str) -> str:
    """A cell as a message shows it: short, and without control characters."""
    return repr(cell if len(cell) <= 60 else cell[:57] + "...")
