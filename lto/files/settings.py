"""An instance's ``warehouse.yaml``: its format, its problem, and a record of settings."""

from dataclasses import fields
from pathlib import Path
from typing import Any

import yaml

from lto.files.documents import Record, read_document, validate
from lto.files.tables.table import plain


def read_settings(path: Path, kind: type[Record], newest_format: int) -> Record:
    settings = read_document(path, newest_format)
    settings.pop("problem", None)
    given = {key: None if value == "" else value for key, value in settings.items()}
    return validate(kind, given, path)


def write_settings(path: Path, problem: str, version: int, record: Any) -> None:
    """Settings that have their default values are left out."""
    defaults = {key.name: key.default for key in fields(record)}
    given = {key: plain(value) for key, value in vars(record).items() if value != defaults[key]}
    settings = {"format": version, "problem": problem, **given}
    text = yaml.safe_dump(
        settings, sort_keys=False, default_flow_style=None if _has_lists(given) else False
    )
    path.write_text(text, encoding="utf-8")


def _has_lists(settings: dict[str, object]) -> bool:
    """YAML puts whatever holds no further lists on one line, be that the whole document."""
    return any(isinstance(value, list) for value in settings.values())
