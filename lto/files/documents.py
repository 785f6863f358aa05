"""YAML and JSON documents, and their validation into typed records."""

import json
import re
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ConfigDict, TypeAdapter, ValidationError

from lto.errors import InputError, unknown
from lto.files.tables.text import read_text
from lto.files.yaml_loader import load_yaml

Record = TypeVar("Record")

STRICT = ConfigDict(extra="forbid", allow_inf_nan=False)

_MOST_JSON_BYTES = 10_000_000
_MOST_YAML_BYTES = 100_000


def read_document(path: Path, newest_format: int | None = None) -> dict[str, Any]:
    """The keys of a YAML or JSON file. With `newest_format`, checks and removes ``format``."""
    is_json = path.suffix.lower() == ".json"
    text = read_text(path, _MOST_JSON_BYTES if is_json else _MOST_YAML_BYTES)
    try:
        document = json.loads(text, object_pairs_hook=_unique_keys) if is_json else load_yaml(text)
    except RecursionError as error:
        raise InputError(f"{path}: its values are nested too deeply") from error
    except ValueError as error:
        raise InputError(f"{path}: {' '.join(str(error).split())}") from error
    if not isinstance(document, dict):
        raise InputError(f"{path}: expected keys with values")
    if newest_format is not None:
        check_format(document.pop("format", None), newest_format, path)
    return document


def check_format(found: object, newest: int, path: Path | str) -> None:
    version = re.fullmatch(r"([1-9]\d{0,8})(\.0)?", str(found).strip())
    if not version:
        raise InputError(f"{path}: 'format' must be a version number, such as {newest}")
    if int(version[1]) > newest:
        raise InputError(f"{path}: format {found} is newer than this lto reads; upgrade lto")


def validate(
    kind: type[Record], values: Mapping[str, Any], source: Path | str | None = None
) -> Record:
    """Build a record, or raise an `InputError` that names the first wrong key."""
    adapter = TypeAdapter(kind)
    try:
        return adapter.validate_python(values)
    except ValidationError as error:
        message = _explain(error, _keys(kind))
        raise InputError(f"{source}: {message}" if source else message) from error


def to_json(document: Mapping[str, Any]) -> str:
    return json.dumps(document, indent=2, ensure_ascii=False, allow_nan=False) + "\n"


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    document: dict[str, Any] = {}
    for key, value in pairs:
        if key in document:
            raise ValueError(f"the key {key!r:.60} is repeated")
        document[key] = value
    return document


def _keys(kind: object) -> list[str]:
    keys = []
    for field in fields(kind) if is_dataclass(kind) else ():
        keys += [f"{field.name}.{inner}" for inner in _keys(field.type)] or [field.name]
    return keys


def _explain(error: ValidationError, keys: list[str]) -> str:
    # A misspelt key is also a missing one, and the misspelling is what helps.
    fault = min(error.errors(), key=lambda fault: fault["type"] != "unexpected_keyword_argument")
    key = ".".join(map(str, fault["loc"]))
    if fault["type"] == "unexpected_keyword_argument":
        return str(unknown("key", key, keys))
    if fault["type"] == "missing":
        return f"the key {key!r} is missing"
    reason = fault["msg"].removeprefix("Value error, ")
    reason = reason[0].lower() + reason[1:]
    return f"{key}: {reason} (got {fault['input']!r:.60})" if key else reason
