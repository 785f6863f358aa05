"""Text with separators: CSV, TSV and the like.

Python's csv module splits the rows. Its `Sniffer` is not used, as it settles on one separator from
the look of the text alone. Here each likely separator gives a grid, and the header decides.
"""

import csv
import re
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import count, islice
from pathlib import Path

from lto.errors import InputError
from lto.files.tables.code_pages import Encoding
from lto.files.tables.grid import HEAD_ROWS, FormatHints, Grid, Row, head_of
from lto.files.tables.limits import MOST_LINE_BYTES
from lto.files.tables.text import find_encoding, open_text

# Of two that are equally common, the first is the likelier: commas also stand in numbers and names.
_SEPARATORS = "\t;|,"
# Excel takes a first line such as sep=; to name the separator.
_DECLARATION = re.compile(r'"?sep=(?P<separator>.)"?[,;\t ]*[\r\n]', re.IGNORECASE)
_QUOTED_TEXT = re.compile(r'"[^"]*"')


def text_grids(path: Path, hints: FormatHints) -> list[Grid]:
    """The file split at each separator that it may have, the likeliest first."""
    encoding = find_encoding(path, hints.encoding)
    with open_text(path, encoding) as file:
        first_lines = file.readlines(MOST_LINE_BYTES)[:HEAD_ROWS]

    if declaration := _DECLARATION.match(first_lines[0]):
        separators = [declaration["separator"]]
        first_lines[0] = "\n"  # An empty row keeps the numbers of the others.
    else:
        separators = _likely_separators(first_lines)
    if '"' in separators:
        raise InputError(f"{path}, row 1: a quote can't be the separator")

    return [
        Grid(
            place=str(path),
            head=head_of(_lenient_rows(first_lines, separator)),
            rows=_DelimitedFile(path=path, encoding=encoding, separator=separator).rows,
            hints=hints,
            separator=separator,
            encoding=encoding,
        )
        for separator in separators
    ]


def _likely_separators(lines: list[str]) -> list[str]:
    """Those that stand outside quotes, the one in the most lines first."""
    unquoted_lines = [_QUOTED_TEXT.sub("", line) for line in lines]
    lines_with = {
        separator: sum(separator in line for line in unquoted_lines) for separator in _SEPARATORS
    }
    used = [separator for separator in _SEPARATORS if lines_with[separator]]
    if not used:
        return [",", " "]
    return sorted(used, key=lambda separator: -lines_with[separator])


@dataclass(frozen=True)
class _DelimitedFile:
    path: Path
    encoding: Encoding
    separator: str

    def rows(self, needed: Collection[int]) -> Iterator[Row]:
        """Every row, with all its cells: splitting only the `needed` ones would save nothing."""
        rows_read = 0
        try:
            with open_text(self.path, self.encoding) as file:
                for row in _strict_rows(file, self.separator):
                    yield row
                    rows_read += 1
        except csv.Error:
            with open_text(self.path, self.encoding) as file:
                yield from islice(self._mended_rows(file), rows_read, None)

    def _mended_rows(self, lines: Iterable[str]) -> Iterator[Row]:
        """The slow way, which looks again at each row that the strict reader refuses."""
        lines_of_row: list[str] = []

        def recorded_lines() -> Iterator[str]:
            for line in lines:
                lines_of_row.append(line)
                yield line

        rows = _strict_rows(recorded_lines(), self.separator)
        for number in count(1):
            lines_of_row.clear()
            try:
                row = next(rows)
            except StopIteration:
                return
            except csv.Error as error:
                row = self._mended_row(number, lines_of_row, error)
            yield row

    def _mended_row(self, number: int, lines: list[str], error: csv.Error) -> Row:
        """Accept a line with text after a closing quote, such as padding, and refuse all else."""
        fault = "a quote is not closed"
        if len(lines) == 1:
            # A quote that stays open swallows the next line, and so leaves a single row.
            rows = list(_lenient_rows([lines[0], "another line"], self.separator))
            if len(rows) == 2 and rows[0]:
                return rows[0]
            if "limit" in str(error):
                fault = str(error)
        raise InputError(f"{self.path}, row {number}: {fault}") from error


def _strict_rows(lines: Iterable[str], separator: str) -> Iterator[Row]:
    """A lenient reader would let a stray quote swallow the rows after it."""
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)


def _lenient_rows(lines: Iterable[str], separator: str) -> Iterator[Row]:
    """Faults pass here, as the separator may be the wrong one."""
    with suppress(csv.Error):
        yield from csv.reader(lines, delimiter=separator, skipinitialspace=True)
