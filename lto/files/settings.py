"""An instance's ``warehouse.yaml``: its format, its problem, and a record of settings."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, ClassVar, Generic

import yaml

from lto.files.documents import Record, read_document, validate
from lto.files.tables.table import plain_value


@dataclass(frozen=True)
class SettingsFile(Generic[Record]):
    """The declaration of a problem's ``warehouse.yaml``, which reads and writes it.

    Attributes
    ----------
    problem
        The problem's name.
    format
        The version of the problem's files: the one that it writes, and the newest that it reads.
    record
        The dataclass of the settings.
    """

    file: ClassVar[str] = "warehouse.yaml"

    problem: str
    format: int
    record: type[Record]

    def read(self, folder: Path) -> Record:
        """The settings of the instance in a folder."""
        return read_settings(folder / self.file, self.record, self.format)

    def write(self, folder: Path, settings: Record) -> None:
        """Write the settings into an instance's folder."""
        write_settings(folder / self.file, self.problem, self.format, settings)


def read_settings(path: Path, kind: type[Record], newest_format: int) -> Record:
    """Read an instance's settings, as `write_settings` wrote them or a user typed them.

    Parameters
    ----------
    path
        The file, usually the instance's ``warehouse.yaml``. It needs the key ``format``, and its
        key ``problem`` is ignored. A name that ends in ``.json`` is read as JSON.
    kind
        A dataclass with a field for each of the other keys. Pydantic holds the values to the
        fields' types, and a field with a default may be left out. An unknown key is ignored,
        unless the class has pydantic's ``@with_config(ConfigDict(extra="forbid"))``.
    newest_format
        The highest ``format`` that the caller can read.

    Returns
    -------
    Record
        An instance of `kind`.

    Raises
    ------
    InputError
        If the file can't be read, its format is too new, or a key is missing or wrong. The message
        names the file and the key.

    Examples
    --------
    >>> warehouse = read_settings(folder / "warehouse.yaml", Warehouse, newest_format=1)
    """
    settings = read_document(path, newest_format)
    settings.pop("problem", None)
    return validate(kind, empty_as_none(settings), path)


def write_settings(path: Path, problem: str, version: int, record: Any) -> None:
    """Write an instance's settings as YAML that `read_settings` reads back.

    Parameters
    ----------
    path
        The file, usually the instance's ``warehouse.yaml``. It is replaced if it exists.
    problem
        The problem's name, for the key ``problem``. It tells lto whose instance this is.
    version
        The version of the problem's file format, from 1, for the key ``format``.
    record
        A dataclass instance whose fields are numbers, text, booleans, None or tuples of those.
        Each becomes a key, unless it has its default value.

    Examples
    --------
    >>> write_settings(folder / "warehouse.yaml", "shelves", 1, Warehouse(aisles=4))
    """
    defaults = {field.name: field.default for field in fields(record)}
    changed = {
        name: plain_value(value) for name, value in vars(record).items() if value != defaults[name]
    }
    settings = {"format": version, "problem": problem, **changed}

    # With None, YAML puts whatever holds no further lists on one line, be that the whole document.
    has_lists = any(isinstance(value, list) for value in changed.values())
    flow_style = None if has_lists else False
    text = yaml.safe_dump(settings, sort_keys=False, default_flow_style=flow_style)
    path.write_text(text, encoding="utf-8")


def empty_as_none(settings: Mapping[str, object]) -> dict[str, object]:
    """The settings, with None for each value that is an empty string."""
    return {name: None if value == "" else value for name, value in settings.items()}
