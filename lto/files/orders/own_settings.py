"""The user's own settings, from a YAML or JSON file, or from a table of keys and values."""

import re
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from lto.errors import InputError
from lto.files.documents import check_format, read_document, validate
from lto.files.orders.export import Export
from lto.files.tables.grid import Grid
from lto.files.tables.headers import key
from lto.files.tables.sources import open_grids
from lto.files.yaml_loader import load_yaml

_SHEETS = ("warehouse", "settings")


class OwnSettings:
    """`usual` is a valid record of the problem's ``warehouse.yaml``."""

    def __init__(self, problem: str, newest_format: int, usual: Any) -> None:
        self._problem, self._format, self._usual = problem, newest_format, usual
        self._keys = {key(name): name for name in ("format", "problem", *vars(usual))}

    def read(self, path: Path | None, export: Export, notes: list[str]) -> dict[str, Any]:
        """The settings that the user gives, which may be any few of them."""
        if path and path.suffix.lower() in (".yaml", ".yml", ".json"):
            place, document = str(path), read_document(path)
        elif grid := self._table(path, export):
            place, document = grid.place, self._keys_and_values(grid)
        else:
            return {}
        check_format(document.pop("format", self._format), self._format, place)
        if document.pop("problem", self._problem) != self._problem:
            raise InputError(f"{place}: these are not the settings of {self._problem!r}")
        given = {name: None if value == "" else value for name, value in document.items()}
        checked = validate(type(self._usual), vars(self._usual) | given, place)
        notes.append(f"Read settings from {place}: {', '.join(given) or 'none'}.")
        return {name: getattr(checked, name) for name in given}

    def _table(self, path: Path | None, export: Export) -> Grid | None:
        if path is None:
            sheets = (grid for grid in export.other_sheets if key(grid.sheet or "") in _SHEETS)
            return next(filter(self._first_setting_row, sheets), None)
        if grid := next(filter(self._first_setting_row, open_grids(path, export.spelling)), None):
            return grid
        raise InputError(f"{path}: expected a .yaml file, or rows of a setting and its value")

    def _first_setting_row(self, grid: Grid) -> int | None:
        """A misspelt key must not pass for a title."""
        labels = enumerate((key(next(filter(None, row), "")) for row in grid.head), 1)
        rows = (k for k, label in labels if get_close_matches(label, self._keys, cutoff=0.75))
        return next(rows, None)

    def _keys_and_values(self, grid: Grid) -> dict[str, Any]:
        document: dict[str, Any] = {}
        first = self._first_setting_row(grid) or 1
        for number, row in enumerate(grid.head[first - 1 :], first):
            if not any(row):
                continue
            label, *cells = row[row.index(next(filter(None, row))) :]
            name = self._keys.get(key(label), label)
            is_list = isinstance(getattr(self._usual, name, None), tuple)
            try:
                if name in document:
                    raise ValueError(f"the key {name!r} is repeated")
                # After a single value may come a remark.
                document[name] = _list(cells) if is_list else load_yaml("".join(cells[:1]))
            except (ValueError, RecursionError) as error:
                raise InputError(f"{grid.place}, row {number}: {error}") from error
        return document


def _list(cells: list[str]) -> Any:
    """It stands in one cell or in several."""
    if len(filled := list(filter(None, cells))) == 1 and not re.search(r"\d[; ]", filled[0]):
        return load_yaml(f"[{filled[0].strip('[]')}]")
    return [load_yaml(part) for part in re.findall(r"[^; \[\]]+", " ".join(filled))]
