"""Numbers as people write them: 1234.5, 1,234.5, 1.234,5 or 1 234,5."""

import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass

from lto.files.tables.column import Column, quoted

LARGEST_NUMBER = 10**9
LENGTH_UNITS = ("m",)
PIECE_UNITS = ("pcs", "pc", "pieces", "piece", "units", "unit", "each", "ea", "stk", "st", "x")

_MARKS = {"point": ".", "comma": ","}
_NOTATIONS = {
    decimal: re.compile(
        rf"[+-]?(?=[.,]?\d)(\d*|[1-9]\d{{0,2}}([{grouping} '\u2019])(\d{{2,3}}\2)*\d{{3}}(?!.*e))"
        rf"([{decimal}]\d*)?(e[+-]?\d+)?",
        re.ASCII,
    )
    for decimal, grouping in (".,", ",.")
}
# Accountants write (3), and SAP writes 3-.
_OTHER_NEGATIVES = re.compile(r"\(([\d., ]+)\)|([\d., ]+)-")
_STORED_FRACTION = re.compile(r"-?\d+\.\d*[1-9]")
_LONGEST_NUMBER = 60


def readings(cell: str, units: Collection[str] = ()) -> dict[str, float]:
    """A cell's value under each decimal mark that fits it."""
    if len(cell) > _LONGEST_NUMBER:
        return {}
    # NFKC mends full-width digits, but would also turn 2² into 22.
    has_powers = any(unicodedata.category(letter) == "No" for letter in cell)
    text = cell if has_powers else unicodedata.normalize("NFKC", cell)
    text = text.lower().replace("\N{MINUS SIGN}", "-").removeprefix("'")
    text = next((text.removesuffix(unit) for unit in units if text.endswith(unit)), text).strip()
    if negative := _OTHER_NEGATIVES.fullmatch(text):
        text = "-" + (negative[1] or negative[2])
    return {
        mark: float(re.sub(rf"[^\de+{mark}-]", "", text).replace(",", "."))
        for mark, notation in _NOTATIONS.items()
        if notation.fullmatch(text)
    }


def is_ambiguous(values: dict[str, float]) -> bool:
    return len(set(values.values())) > 1


@dataclass(frozen=True)
class Numbers:
    """A parser of a column of numbers. An optional number is None where its cell is empty."""

    whole: bool = False
    signed: bool = True
    optional: bool = False
    units: Collection[str] = ()

    def read(self, column: Column) -> list[float | None]:
        found = {cell: self._readings(cell, column.grid.typed) for cell in column.distinct}
        mark = self._decimal_mark(column, found)
        return column.map(lambda cell: self._value(cell, found[cell], mark))

    def _readings(self, cell: str, typed: bool) -> dict[str, float]:
        if cell.isdecimal() or (typed and _STORED_FRACTION.fullmatch(cell)):
            return dict.fromkeys(_NOTATIONS, float(cell))
        return readings(cell, self.units)

    def _decimal_mark(self, column: Column, found: dict[str, dict[str, float]]) -> str | None:
        """The mark that settles cells such as 1,234, if there is one."""
        if told := column.grid.spelling.decimal:
            return _MARKS[told]
        if proven := {mark for values in found.values() if len(values) == 1 for mark in values}:
            return proven.pop() if len(proven) == 1 else None
        # Failing proof, the column must look as it would under the mark that suits the separator.
        usual = "," if column.grid.separator == ";" else "."
        doubtful = [cell for cell, values in found.items() if is_ambiguous(values)]
        plain = [v[usual] for v in found.values() if v and not is_ambiguous(v)]
        if all(usual in cell for cell in doubtful):
            padded = len(doubtful) > 1 and not plain and all("000" in c for c in doubtful)
            return usual if padded or not self.whole else None
        grouped = self.whole and plain and max(map(abs, plain)) < 1000
        return usual if grouped and not any(usual in cell for cell in doubtful) else None

    def _value(self, cell: str, values: dict[str, float], mark: str | None) -> float | None:
        if not cell and self.optional:
            return None
        if not values:
            raise ValueError(f"{quoted(cell)} is not a number" if cell else "the number is missing")
        if mark is None and is_ambiguous(values):
            low, high = sorted(values.values(), key=abs)
            raise ValueError(
                f"{quoted(cell)} is ambiguous: {low:g}, or {high:.0f} with a thousands separator? "
                "Write it without one, or import it with decimal=point or decimal=comma"
            )
        value = values[mark] if mark in values else next(iter(values.values()))
        if abs(value) > LARGEST_NUMBER:
            raise ValueError(f"{quoted(cell)} is beyond the limit of {LARGEST_NUMBER:,}")
        if self.whole and not value.is_integer():
            raise ValueError(f"{quoted(cell)} is not a whole number")
        if value < 0 and not self.signed:
            raise ValueError(f"{cell} is negative")
        return int(value) if self.whole else value


@dataclass(frozen=True)
class Within:
    """A parser of a column of numbers in a range."""

    numbers: Numbers
    least: int
    most: int

    def read(self, column: Column) -> list[float | None]:
        values = self.numbers.read(column)
        for index, value in enumerate(values):
            if value is not None and not self.least <= value <= self.most:
                allowed = f"{self.least:,} to {self.most:,}"
                raise column.error(index, f"{quoted(column.cells[index])} is not within {allowed}")
        return values


number = Numbers()
optional_number = Numbers(optional=True)
metres = Numbers(units=LENGTH_UNITS)
whole = Numbers(whole=True, units=PIECE_UNITS)
count = Numbers(whole=True, signed=False, units=PIECE_UNITS)
optional_count = Numbers(whole=True, signed=False, optional=True)
