"""The user's own settings, from a YAML or JSON file, or from a table of keys and values."""

import re
from collections.abc import Iterable
from difflib import get_close_matches
from itertools import dropwhile
from pathlib import Path
from typing import Any

from lto.errors import InputError
from lto.files.documents import check_format, read_document, validate
from lto.files.orders.export import Export
from lto.files.settings import empty_as_none
from lto.files.tables.grid import Grid, filled_cells
from lto.files.tables.headers import name_key
from lto.files.tables.sources import open_grids
from lto.files.yaml_loader import load_yaml

_DOCUMENT_SUFFIXES = (".yaml", ".yml", ".json")
_SHEET_NAMES = ("warehouse", "settings")
_MISSPELLING_SIMILARITY = 0.75

# Where spaces or semicolons part the values of a list, a comma is a decimal mark.
_SPACE_OR_SEMICOLON_AFTER_DIGIT = re.compile(r"\d[; ]")
_LIST_VALUE = re.compile(r"[^; \[\]]+")


class OwnSettings:
    """Reads any few of the keys of a problem's ``warehouse.yaml``.

    Parameters
    ----------
    problem
        The problem's name. Settings that name another are refused.
    newest_format
        The highest ``format`` that the problem reads.
    usual
        A valid record of all the problem's settings. It stands in for those that the user leaves
        out, so that the others can be validated.
    """

    def __init__(self, problem: str, newest_format: int, usual: Any) -> None:
        self._problem = problem
        self._newest_format = newest_format
        self._usual = usual
        self._names_by_key = {name_key(name): name for name in ("format", "problem", *vars(usual))}

    def read(self, path: Path | None, export: Export, notes: list[str]) -> dict[str, Any]:
        """By name: the settings in the file at `path`, or without one on a sheet of the export."""
        if path and path.suffix.lower() in _DOCUMENT_SUFFIXES:
            place = str(path)
            document = read_document(path)
        elif grid := self._find_table(path, export):
            place = grid.place
            document = self._read_table(grid)
        else:
            return {}

        check_format(document.pop("format", self._newest_format), self._newest_format, place)
        if document.pop("problem", self._problem) != self._problem:
            raise InputError(f"{place}: these are not the settings of {self._problem!r}")

        given = empty_as_none(document)
        record = validate(type(self._usual), vars(self._usual) | given, place)
        notes.append(f"Read settings from {place}: {', '.join(given) or 'none'}.")
        return {name: getattr(record, name) for name in given}

    def _find_table(self, path: Path | None, export: Export) -> Grid | None:
        if path is None:
            return self._first_with_settings(
                grid for grid in export.other_sheets if name_key(grid.sheet or "") in _SHEET_NAMES
            )
        if grid := self._first_with_settings(open_grids(path, export.hints)):
            return grid
        raise InputError(f"{path}: expected a .yaml file, or rows of a setting and its value")

    def _first_with_settings(self, grids: Iterable[Grid]) -> Grid | None:
        return next((grid for grid in grids if self._first_setting_row(grid)), None)

    def _first_setting_row(self, grid: Grid) -> int | None:
        """Its number from 1. A near match counts, as a misspelt key must not pass for a title."""
        for number, row in enumerate(grid.head, 1):
            label = next((cell for cell in row if cell), "")
            if get_close_matches(
                name_key(label), self._names_by_key, cutoff=_MISSPELLING_SIMILARITY
            ):
                return number
        return None

    def _read_table(self, grid: Grid) -> dict[str, Any]:
        """From the first setting on, each row has a key in its first filled cell."""
        document: dict[str, Any] = {}
        first = self._first_setting_row(grid) or 1
        for number, row in enumerate(grid.head[first - 1 :], first):
            if not any(row):
                continue
            label, *value_cells = dropwhile(lambda cell: not cell, row)
            name = self._names_by_key.get(name_key(label), label)
            place = f"{grid.place}, row {number}"
            if name in document:
                raise InputError(f"{place}: the key {name!r} is repeated")
            try:
                document[name] = self._parse_value(name, value_cells)
            except (ValueError, RecursionError) as error:
                raise InputError(f"{place}: {error}") from error
        return document

    def _parse_value(self, name: str, cells: list[str]) -> object:
        if isinstance(getattr(self._usual, name, None), tuple):
            return _parse_list(filled_cells(cells))
        # After a single value may come a remark.
        return load_yaml(cells[0] if cells else "")


def _parse_list(cells: list[str]) -> object:
    """A list stands in one cell or in several."""
    if len(cells) == 1 and not _SPACE_OR_SEMICOLON_AFTER_DIGIT.search(cells[0]):
        return load_yaml(f"[{cells[0].strip('[]')}]")
    return [load_yaml(value) for value in _LIST_VALUE.findall(" ".join(cells))]
