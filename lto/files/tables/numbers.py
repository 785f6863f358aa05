"""Numbers as people write them: 1234.5, 1,234.5, 1.234,5 or 1 234,5.

The decimal *mark* is a point or a comma, and the other one may then group thousands. A cell such
as 1,234 is *ambiguous*: each mark gives it another value. The rest of its column has to settle
that, or it is refused.

Babel's parser doesn't serve here. It must be told the locale, it takes 1.2.3 for 123 unless it is
strict, and it knows neither 1'234.5 nor the negatives (3) and 3-.
"""

import re
import unicodedata
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from lto.files.tables.column import Column, quoted

LARGEST_NUMBER = 10**9
LENGTH_UNITS = ("m",)
PIECE_UNITS = ("pcs", "pc", "pieces", "piece", "units", "unit", "each", "ea", "stk", "st", "x")

# By decimal mark: the value that a cell has under it. A mark that doesn't fit the cell is absent.
ValuesByMark = dict[str, float]


def _notation(decimal: str, thousands: str) -> re.Pattern[str]:
    """The pattern of a number with this decimal mark and this separator of thousands."""
    return re.compile(
        rf"""
        [+-]?
        (?=[.,]?\d)                     # There is a digit, before or after the mark.
        (
            \d*                         # The whole part has no groups,
        |
            [1-9]\d{{0,2}}              # or it has groups,
            (?P<gap>[{thousands} '\u2019])
            (\d{{2,3}}(?P=gap))*        # which in India are of two digits,
            \d{{3}}
            (?!.*e)                     # and then there is no exponent.
        )
        ([{decimal}]\d*)?
        (e[+-]?\d+)?
        """,
        re.ASCII | re.VERBOSE,
    )


_NOTATIONS = {
    ".": _notation(decimal=".", thousands=","),
    ",": _notation(decimal=",", thousands="."),
}
_MARKS_BY_NAME = {"point": ".", "comma": ","}
# Accountants write (3), and SAP writes 3-.
_OTHER_NEGATIVE = re.compile(r"\((?P<bracketed>[\d., ]+)\)|(?P<before_minus>[\d., ]+)-")
# What `as_text` makes of a number that a workbook or a Parquet file stores.
_STORED_FRACTION = re.compile(r"-?\d+\.\d*[1-9]")
_LONGEST_NUMBER = 60


def values_by_mark(cell: str, units: Collection[str] = ()) -> ValuesByMark:
    """A cell's value under each decimal mark that fits it. It may end in one of the `units`."""
    if len(cell) > _LONGEST_NUMBER:
        return {}
    text = _normalized(cell, units)

    values = {}
    for mark, notation in _NOTATIONS.items():
        if notation.fullmatch(text):
            ungrouped = re.sub(rf"[^\de+{mark}-]", "", text)
            values[mark] = float(ungrouped.replace(",", "."))
    return values


def is_number(cell: str) -> bool:
    """Whether a cell is a number under at least one decimal mark."""
    return bool(values_by_mark(cell))


def is_ambiguous(values: ValuesByMark) -> bool:
    """Whether the two decimal marks give a cell different values."""
    return len(set(values.values())) > 1


def _normalized(cell: str, units: Collection[str]) -> str:
    """The cell in lower case, without its unit, and with a minus sign in front if negative."""
    # NFKC mends full-width digits, but would also turn 2² into 22.
    has_powers = any(unicodedata.category(character) == "No" for character in cell)
    text = cell if has_powers else unicodedata.normalize("NFKC", cell)
    text = text.lower().replace("\N{MINUS SIGN}", "-").removeprefix("'")

    for unit in units:
        if text.endswith(unit):
            text = text.removesuffix(unit)
            break
    text = text.strip()

    if negative := _OTHER_NEGATIVE.fullmatch(text):
        return "-" + (negative["bracketed"] or negative["before_minus"])
    return text


@dataclass(frozen=True)
class Numbers:
    """A parser of a column of numbers, for `read_table`.

    It reads 1234.5, 1,234.5, 1.234,5 and 1 234,5 alike. A cell such as 1,234 is settled by the rest
    of its column, or else refused. So is a number beyond 10⁹, either side of 0.

    `lto.kit.number` is this parser with the defaults, and gives floats. `lto.kit.count` gives ints
    from 0, and lets a cell end in a unit such as ``pcs``.

    Parameters
    ----------
    whole
        Whether to refuse fractions, and give ints.
    signed
        Whether to accept negative numbers.
    optional
        Whether to accept an empty cell, as None.
    units
        What may follow a number, in lower case. It is dropped.
    """

    whole: bool = False
    signed: bool = True
    optional: bool = False
    units: Collection[str] = ()

    def read(self, column: Column) -> list[float | None]:
        """The number in every cell."""
        candidates = {cell: self._candidates(cell, column.grid.typed) for cell in column.distinct}
        mark = self._decimal_mark(column, candidates)
        return column.map(lambda cell: self._parse(cell, candidates[cell], mark))

    def _candidates(self, cell: str, in_typed_file: bool) -> ValuesByMark:
        if cell.isdecimal() or (in_typed_file and _STORED_FRACTION.fullmatch(cell)):
            return dict.fromkeys(_NOTATIONS, float(cell))
        return values_by_mark(cell, self.units)

    def _decimal_mark(self, column: Column, candidates: Mapping[str, ValuesByMark]) -> str | None:
        """The mark that settles the ambiguous cells, if there is one. `candidates` are by cell."""
        if hint := column.grid.hints.decimal:
            return _MARKS_BY_NAME[hint]

        # A cell that only one mark fits, such as 2,5, proves it.
        proven = {mark for values in candidates.values() if len(values) == 1 for mark in values}
        if proven:
            return proven.pop() if len(proven) == 1 else None

        # Failing proof, the column must look as it would under the mark that suits the separator.
        usual_mark = "," if column.grid.separator == ";" else "."
        return usual_mark if self._is_plausible(usual_mark, candidates) else None

    def _is_plausible(self, mark: str, candidates: Mapping[str, ValuesByMark]) -> bool:
        """Whether a column in which every number fits both marks looks natural under this one."""
        ambiguous_cells = []
        plain_numbers = []
        for cell, values in candidates.items():
            if is_ambiguous(values):
                ambiguous_cells.append(cell)
            elif values:
                plain_numbers.append(values[mark])

        if all(mark in cell for cell in ambiguous_cells):
            # They would be fractions. Whole numbers look so if all are padded: 2.000 and 12.000.
            are_padded = (
                len(ambiguous_cells) > 1
                and not plain_numbers
                and all("000" in cell for cell in ambiguous_cells)
            )
            return are_padded or not self.whole
        if any(mark in cell for cell in ambiguous_cells):
            return False

        # They would be thousands. Then no other number may reach 1000 without a separator.
        return self.whole and bool(plain_numbers) and max(map(abs, plain_numbers)) < 1000

    def _parse(self, cell: str, values: ValuesByMark, mark: str | None) -> float | None:
        if not cell and self.optional:
            return None
        value = _settled_value(cell, values, mark)
        if abs(value) > LARGEST_NUMBER:
            raise ValueError(f"{quoted(cell)} is beyond the limit of {LARGEST_NUMBER:,}")
        if self.whole and not value.is_integer():
            raise ValueError(f"{quoted(cell)} is not a whole number")
        if value < 0 and not self.signed:
            raise ValueError(f"{cell} is negative")
        return int(value) if self.whole else value


def _settled_value(cell: str, values: ValuesByMark, mark: str | None) -> float:
    """A cell's value under its column's `mark`, or else the only value that it can have."""
    if not values:
        raise ValueError(f"{quoted(cell)} is not a number" if cell else "the number is missing")
    if mark in values:
        return values[mark]
    if is_ambiguous(values):
        fraction, thousands = sorted(values.values(), key=abs)
        raise ValueError(
            f"{quoted(cell)} is ambiguous: {fraction:g}, or {thousands:.0f} with a thousands "
            "separator? Write it without one, or import it with decimal=point or decimal=comma"
        )
    return next(iter(values.values()))


@dataclass(frozen=True)
class Within:
    """A parser that reads a column as `numbers` does, and refuses any outside `least` to `most`."""

    numbers: Numbers
    least: int
    most: int

    def read(self, column: Column) -> list[float | None]:
        """The number in every cell."""
        values = self.numbers.read(column)
        for index, value in enumerate(values):
            if value is not None and not self.least <= value <= self.most:
                allowed = f"{self.least:,} to {self.most:,}"
                raise column.error(index, f"{quoted(column.cells[index])} is not within {allowed}")
        return values


number = Numbers()
"""Parses a column of numbers as float, and refuses an empty cell."""

count = Numbers(whole=True, signed=False, units=PIECE_UNITS)
"""Parses a column of whole numbers from 0 as int, and refuses an empty cell."""

whole = Numbers(whole=True, units=PIECE_UNITS)
metres = Numbers(units=LENGTH_UNITS)
optional_number = Numbers(optional=True)
optional_count = Numbers(whole=True, signed=False, optional=True)
