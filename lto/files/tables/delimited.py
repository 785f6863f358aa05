"""Text with separators: CSV, TSV and the like."""

import csv
import re
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import AbstractContextManager, suppress
from functools import partial
from itertools import count, islice
from operator import itemgetter
from pathlib import Path

from lto.errors import InputError
from lto.files.tables.grid import HEAD_ROWS, Grid, Row, Spelling, head_of
from lto.files.tables.limits import MOST_LINE_BYTES
from lto.files.tables.text import find_encoding, open_text

Opener = Callable[[], AbstractContextManager[Iterable[str]]]

# Of two that are equally common, the first is the likelier: commas also stand in numbers and names.
_SEPARATORS = "\t;|,"
_DECLARATION = re.compile(r'"?sep=(.)"?[,;\t ]*[\r\n]', re.IGNORECASE)


def text_grids(path: Path, spelling: Spelling) -> list[Grid]:
    """The file split at each separator that it may have, the likeliest first."""
    encoding = find_encoding(path, spelling.encoding)
    opener = partial(open_text, path, encoding)
    with opener() as file:
        lines = file.readlines(MOST_LINE_BYTES)[:HEAD_ROWS]
    if declared := _DECLARATION.match(lines[0]):
        separators, lines[0] = [declared[1]], "\n"
    else:
        separators = _likely_separators(lines)
    if '"' in separators:
        raise InputError(f"{path}, row 1: a quote can't be the separator")
    return [
        Grid(
            str(path),
            head_of(_lenient_rows(lines, separator)),
            partial(_rows, path, opener, separator),
            spelling,
            separator=separator,
            encoding=encoding,
        )
        for separator in separators
    ]


def _lenient_rows(lines: Iterable[str], separator: str) -> Iterator[Row]:
    """Faults pass here, as the separator may be the wrong one."""
    with suppress(csv.Error):
        yield from csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _rows(place: object, opener: Opener, separator: str, _: Collection[int]) -> Iterator[Row]:
    rows_read = count()
    try:
        with opener() as file:
            yield from map(
                itemgetter(0), zip(_strict_rows(file, separator), rows_read, strict=False)
            )
    except csv.Error:
        with opener() as file:
            yield from islice(_mended_rows(place, file, separator), next(rows_read), None)


def _strict_rows(lines: Iterable[str], separator: str) -> Iterator[Row]:
    # A lenient reader would let a stray quote swallow the rows after it.
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)


def _mended_rows(place: object, lines: Iterable[str], separator: str) -> Iterator[Row]:
    """The slow way, which looks again at each row that the strict reader refuses."""
    row_lines: list[str] = []

    def remembered() -> Iterator[str]:
        for line in lines:
            row_lines.append(line)
            yield line

    rows = _strict_rows(remembered(), separator)
    for number in count(1):
        row_lines.clear()
        try:
            yield next(rows)
        except StopIteration:
            return
        except csv.Error as error:
            alone = len(row_lines) == 1
            if not alone or not (mended := _mended_row(row_lines[0], separator)):
                fault = error if alone and "limit" in str(error) else "a quote is not closed"
                raise InputError(f"{place}, row {number}: {fault}") from error
            yield mended


def _mended_row(line: str, separator: str) -> Row | None:
    """A line with text after a closing quote, such as padding, unless a quote stays open."""
    rows = list(_lenient_rows([line, "another line"], separator))
    return rows[0] if len(rows) == 2 else None


def _likely_separators(lines: list[str]) -> list[str]:
    unquoted = [re.sub(r'"[^"]*"', "", line) for line in lines]
    uses = {mark: sum(mark in line for line in unquoted) for mark in _SEPARATORS}
    used = sorted(filter(uses.get, uses), key=lambda mark: -uses[mark])
    return used or [",", " "]
