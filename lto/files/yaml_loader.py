"""YAML as people type it, without the traps: repeated keys, octal numbers and endless aliases.

PyYAML does the parsing, and this module adds guards. ruamel.yaml's YAML 1.2 would spare only the
guards on repeated keys and on 010 and 1:30, and it reads other values differently: ``no`` is text,
``0x10`` and ``0o10`` are numbers, and an anchor may be defined twice. Decimal commas and the limit
on aliases would still be ours to handle.
"""

import re
from typing import Any

import yaml

from lto.files.tables.numbers import values_by_mark

_MOST_VALUES = 100_000

_FLOAT_TAG = "tag:yaml.org,2002:float"
_INT_TAG = "tag:yaml.org,2002:int"
_INTEGER = re.compile(r"[+-]?[\d_]+")
_DECIMAL_COMMA_NUMBER = re.compile(r"^-?\d+,\d+$")
_COMMA_BETWEEN_DIGITS = re.compile(r"\d+,\d+")
_SPACED_LIST_SEPARATOR = re.compile(r"\d[,;] +-?\d")

# Tabs, and the spaces in text that was copied from a page.
_OTHER_SPACES = re.compile("[\t\u00a0\u202f\u3000]")
_MARKDOWN_FENCE = re.compile(r"^```\w*(?=\s*$)", re.MULTILINE)


def load_yaml(text: str) -> Any:
    """The value of a YAML text. What is refused raises ValueError, with its line if known."""
    text = _OTHER_SPACES.sub(" ", text)
    text = _MARKDOWN_FENCE.sub("", text)
    try:
        return yaml.load(text, _GuardedLoader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        reason = ", ".join(part for part in (error.context, error.problem) if part)
        raise ValueError(f"{reason} (line {line})") from error
    except (yaml.YAMLError, LookupError, AttributeError, TypeError, OverflowError) as error:
        # PyYAML lets Python's own errors out for a value that doesn't suit its tag.
        raise ValueError(f"this is not valid YAML: {error}") from error


class _GuardedLoader(yaml.SafeLoader):
    def construct_document(self, node: yaml.Node) -> Any:
        """Check every node before any value is built. An alias counts each time that it is used."""
        pending = [node]
        value_count = 0
        while pending:
            current = pending.pop()
            children = _children(current)
            value_count += len(children)
            if value_count > _MOST_VALUES:
                raise _error_at(
                    current, f"it expands to more than the limit of {_MOST_VALUES:,} values"
                )
            if isinstance(current, yaml.MappingNode):
                _refuse_repeated_keys(current)
            elif isinstance(current, yaml.SequenceNode) and current.flow_style:
                _refuse_two_kinds_of_comma(current)
            pending += children
        return super().construct_document(node)

    def construct_number(self, node: yaml.ScalarNode) -> float | str:
        """Read numbers in base ten only. To YAML 1.1, 010 would be 8 and 1:30 would be 90."""
        text: str = node.value
        if _INTEGER.fullmatch(text):
            return int(text.replace("_", ""))
        if "," in text:
            values = set(values_by_mark(text).values())
            if len(values) != 1:
                raise _error_at(node, f"{text} is ambiguous; write it without the comma")
            return values.pop()
        if node.tag == _FLOAT_TAG and ":" not in text:
            return self.construct_yaml_float(node)
        return str(text)


_GuardedLoader.add_implicit_resolver(_FLOAT_TAG, _DECIMAL_COMMA_NUMBER, first=list("-0123456789"))
_GuardedLoader.add_constructor(_FLOAT_TAG, _GuardedLoader.construct_number)
_GuardedLoader.add_constructor(_INT_TAG, _GuardedLoader.construct_number)


def _children(node: yaml.Node) -> list[yaml.Node]:
    if isinstance(node, yaml.MappingNode):
        return [child for key_and_value in node.value for child in key_and_value]
    if isinstance(node, yaml.SequenceNode):
        return list(node.value)
    return []


def _refuse_repeated_keys(mapping: yaml.MappingNode) -> None:
    seen = set()
    for key, _ in mapping.value:
        if isinstance(key, yaml.ScalarNode):
            if key.value in seen:
                raise _error_at(key, f"the key {key.value!r:.60} is repeated")
            seen.add(key.value)


def _refuse_two_kinds_of_comma(bracketed: yaml.SequenceNode) -> None:
    """``[1,5, 9]`` may mean two numbers, and YAML would read three."""
    document = bracketed.start_mark.buffer or ""
    text = document[bracketed.start_mark.pointer : bracketed.end_mark.pointer]
    unspaced = _COMMA_BETWEEN_DIGITS.search(text)
    if unspaced and _SPACED_LIST_SEPARATOR.search(text):
        raise _error_at(
            bracketed,
            f"{unspaced.group():.30} is ambiguous in a list; write a decimal point for one number, "
            "or a space after the comma for two",
        )


def _error_at(node: yaml.Node, problem: str) -> yaml.MarkedYAMLError:
    return yaml.MarkedYAMLError(problem=problem, problem_mark=node.start_mark)
