"""Priorities, as numbers or as words."""

from dataclasses import replace

from lto.files.tables.column import Column, quoted
from lto.files.tables.headers import name_words
from lto.files.tables.numbers import is_number, optional_number

_WORDS_BY_LEVEL = {
    -2: "lowest verylow",
    -1: "low l economy niedrig basse baja baixa bassa laag",
    0: "normal medium med m standard regular default notspecified no n false mittel media moyenne",
    1: "high h yes y true priority express expedited hoch haute alta hoog",
    2: "urgent critical rush highest veryhigh asap emergency dringend urgente eilig",
}
_LEVEL_BY_WORD = {word: level for level, text in _WORDS_BY_LEVEL.items() for word in text.split()}


def is_priority(cell: str) -> bool:
    """Whether a cell is a number, or a word such as low or urgent."""
    return is_number(cell) or _word_level(cell) is not None


def read_priorities(column: Column, sign: int) -> list[float | None]:
    """The priority in every cell, or None where it is empty.

    Words have levels from -2 to 2. Numbers are multiplied by `sign`, which is -1 for a system in
    which the lowest comes first.
    """
    for cell in column.distinct:
        if cell and not is_priority(cell):
            raise column.error(
                column.cells.index(cell),
                f"{quoted(cell)} is neither a number nor a word such as low, normal or high",
            )

    levels = column.map(_word_level)
    number_cells = [
        cell if level is None else "" for cell, level in zip(column.cells, levels, strict=True)
    ]
    numbers = optional_number.read(replace(column, cells=number_cells))
    return [
        level if number is None else sign * number
        for level, number in zip(levels, numbers, strict=True)
    ]


def _word_level(cell: str) -> int | None:
    # In 1-URGENT, it is the word that says which way the numbers run.
    without_numbers = "".join(word for word in name_words(cell) if not word.isdecimal())
    return _LEVEL_BY_WORD.get(without_numbers)
