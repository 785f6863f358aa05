"""The user's own settings, from a YAML or JSON file, or from a table of keys and values."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import dropwhile
from pathlib import Path
from typing import Generic

from lto.errors import InputError
from lto.files.documents import Record, check_format, read_document, validate
from lto.files.orders.export import Export
from lto.files.settings import SettingsFile, empty_as_none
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


@dataclass(frozen=True)
class ImportedSettings(Generic[Record]):
    """All the settings of a problem, of which the user may have given some.

    Attributes
    ----------
    warehouse
        The user's values, and the usual ones for the rest.
    given
        The names of those that the user gave.
    """

    warehouse: Record
    given: frozenset[str] = frozenset()

    @property
    def assumed(self) -> dict[str, object]:
        """By name: the settings that the user didn't give."""
        settings = vars(self.warehouse)
        return {name: value for name, value in settings.items() if name not in self.given}


class OwnSettings(Generic[Record]):
    """Reads any few of the keys of a problem's ``warehouse.yaml``.

    Parameters
    ----------
    settings_file
        The problem's declaration of that file. Settings that name another problem, or a newer
        format, are refused.
    usual
        A valid record of all the problem's settings. It stands in for those that the user leaves
        out, so that the others can be validated.
    """

    def __init__(self, settings_file: SettingsFile[Record], usual: Record) -> None:
        self._problem = settings_file.problem
        self._newest_format = settings_file.format
        self._usual = usual
        self._names_by_key = {name_key(name): name for name in ("format", "problem", *vars(usual))}

    def read(self, path: Path | None, export: Export, notes: list[str]) -> ImportedSettings[Record]:
        """Read the settings in the file at `path`, or without one on a sheet of the export."""
        if path and path.suffix.lower() in _DOCUMENT_SUFFIXES:
            place = str(path)
            document = read_document(path)
        elif grid := self._find_table(path, export):
            place = grid.place
            document = self._read_table(grid)
        else:
            return ImportedSettings(self._usual)

        check_format(document.pop("format", self._newest_format), self._newest_format, place)
        if document.pop("problem", self._problem) != self._problem:
            raise InputError(f"{place}: these are not the settings of {self._problem!r}")

        given = empty_as_none(document)
        record = validate(type(self._usual), vars(self._usual) | given, place)
        notes.append(f"Read settings from {place}: {', '.join(given) or 'none'}.")
        return ImportedSettings(warehouse=record, given=frozenset(given))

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

    def _read_table(self, grid: Grid) -> dict[str, object]:
        """From the first setting on, each row has a key in its first filled cell."""
        document: dict[str, object] = {}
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
