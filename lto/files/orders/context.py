"""What every problem's import starts from, and where it collects its notes."""

from collections.abc import Mapping
from pathlib import Path
from typing import Generic, TypeVar

import numpy as np

from lto.errors import InputError
from lto.files.documents import Record, validate
from lto.files.orders.export import ExportOptions
from lto.files.orders.own_settings import ImportedSettings, OwnSettings
from lto.files.orders.own_tables import OwnTables
from lto.files.orders.reading import read_export
from lto.files.settings import SettingsFile

OptionsT = TypeVar("OptionsT", bound=ExportOptions)


class ImportContext(Generic[OptionsT]):
    """One import: it validates the user's keys and reads the export when it is made.

    Parameters
    ----------
    file
        The order export.
    keys
        The keys of ``lto import`` that the user gave.
    options_class
        The problem's subclass of `ExportOptions`.

    Attributes
    ----------
    options
        The keys, validated and with their defaults.
    export
        What the file holds.
    own_tables
        The reader of the tables that describe the user's warehouse.
    rng
        For all that the import generates.
    notes
        The sentences for the user so far.
    """

    def __init__(
        self, file: Path, keys: Mapping[str, object], options_class: type[OptionsT]
    ) -> None:
        self.file = file
        self.notes: list[str] = []
        self.options = validate(options_class, keys)
        self.export = read_export(file, self.options, self.notes)
        self.own_tables = OwnTables(self.export, self.notes)
        self.rng = np.random.default_rng(self.options.seed)

    def read_settings(
        self, settings_file: SettingsFile[Record], usual: Record
    ) -> ImportedSettings[Record]:
        """The user's own settings for a problem, with the `usual` ones for the rest."""
        own_settings = OwnSettings(settings_file, usual)
        return own_settings.read(self.options.warehouse, self.export, self.notes)

    def note(self, sentence: str) -> None:
        """Tell the user something that the import chose, generated or left out."""
        self.notes.append(sentence)

    def note_assumed(self, settings: Mapping[str, object], value_format: str = "") -> None:
        """Tell the user which settings were assumed, if any. `value_format` is as for `format`."""
        if settings:
            listed = ", ".join(f"{key} {value:{value_format}}" for key, value in settings.items())
            self.note(f"Assumed {listed}; warehouse=FILE takes your own.")

    def error(self, message: str) -> InputError:
        """An error about the export as a whole, which names its file."""
        return InputError(f"{self.file}: {message}")
