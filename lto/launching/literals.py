"""Paths and names are taken as typed. To Hydra, their commas, digits and ``${`` would mean more."""

import os
import re

from hydra.core.override_parser.types import Quote, QuotedString

from lto.errors import InputError
from lto.launching.problem_keys import is_path_key

_PATH_KEYS = re.compile("out|model|instances|data|warehouse")
_TEXT_KEYS = {"import": r"columns\..+|sheet|start"}
# These hold no comma, so one can only be a sweep.
_PLAIN_KEYS = {"report": "start"}
# Written plainly, these would mean a missing value.
_QUESTION_MARKS = '??${oc.select:nothing,"?"}'


def as_typed(stage: str, override: str, multirun: bool) -> str:
    """The override, with its value quoted for Hydra if it is a path or a name."""
    key, _, value = override.partition("=")
    name = key.lstrip("+")
    if value == "null":
        return override
    if stage in _TEXT_KEYS and re.fullmatch(_TEXT_KEYS[stage], name):
        return f"{key}={quote(_unquote(value))}"
    if name in ("parallel.address", _PLAIN_KEYS.get(stage)):
        texts = _unquote(value).split(",") if multirun else [_unquote(value)]
        return f"{key}={','.join(map(quote, texts))}"
    if _PATH_KEYS.fullmatch(name) or is_path_key(stage, name):
        return f"{key}={','.join(map(quote, _paths(name, _unquote(value), multirun)))}"
    return override


def _paths(key: str, value: str, multirun: bool) -> list[str]:
    if not value:
        raise InputError(f"{key}: the path is empty")
    swept = multirun and key != "out" and not os.path.exists(value)  # noqa: PTH110
    return list(map(os.path.expanduser, value.split(",") if swept else [value]))


def _unquote(value: str) -> str:
    """People who know Hydra add quotes of their own."""
    quoted = re.fullmatch(r"'([^']+)'|\"([^\"]+)\"", value)
    return value[1:-1] if quoted else value


def quote(text: str) -> str:
    literal = _QUESTION_MARKS if text == "???" else re.sub(r"(\\*)\$\{", r"\1\1\\${", text)
    return QuotedString(literal, Quote.single).with_quotes()
