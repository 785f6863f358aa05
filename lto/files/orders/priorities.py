"""Priorities, as numbers or as words."""

from dataclasses import replace

from lto.files.tables.column import Column, quoted
from lto.files.tables.headers import words
from lto.files.tables.numbers import optional_number, readings

_LEVELS = {
    -2: "lowest verylow",
    -1: "low l economy niedrig basse baja baixa bassa laag",
    0: "normal medium med m standard regular default notspecified no n false mittel media moyenne",
    1: "high h yes y true priority express expedited hoch haute alta hoog",
    2: "urgent critical rush highest veryhigh asap emergency dringend urgente eilig",
}
_LEVEL_OF = {word: level for level, names in _LEVELS.items() for word in names.split()}


def is_priority(cell: str) -> bool:
    return bool(readings(cell)) or _level(cell) is not None


def read_priorities(column: Column, sign: int) -> list[float | None]:
    """Words have levels from -2 to 2. Numbers are multiplied by `sign`."""
    levels = column.map(_level)
    for cell in column.distinct:
        if cell and not is_priority(cell):
            raise column.error(
                column.cells.index(cell),
                f"{quoted(cell)} is neither a number nor a word such as low, normal or high",
            )
    rest = [cell if level is None else "" for cell, level in zip(column.cells, levels, strict=True)]
    numbers = optional_number.read(replace(column, cells=rest))
    return [
        level if number is None else sign * number
        for level, number in zip(levels, numbers, strict=True)
    ]


def _level(cell: str) -> int | None:
    # In 1-URGENT, it is the word that says which way the numbers run.
    return _LEVEL_OF.get("".join(word for word in words(cell) if not word.isdecimal()))
