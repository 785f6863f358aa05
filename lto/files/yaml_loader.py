"""YAML as people type it, without the traps: repeated keys, octal numbers and endless aliases."""

import re
from typing import Any

import yaml

from lto.files.tables.numbers import readings

_MOST_VALUES = 100_000
_FLOAT, _INT = "tag:yaml.org,2002:float", "tag:yaml.org,2002:int"
# Tabs, and the spaces in text that was copied from a page.
_OTHER_SPACES = re.compile("[\t\u00a0\u202f\u3000]")
_FENCE = re.compile(r"^```\w*(?=\s*$)", re.MULTILINE)


def load_yaml(text: str) -> Any:
    """Raises ValueError, with a line number, for all that it refuses."""
    text = _FENCE.sub("", _OTHER_SPACES.sub(" ", text))
    try:
        return yaml.load(text, _Loader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        reason = ", ".join(filter(None, (error.context, error.problem)))
        raise ValueError(f"{reason} (line {line})") from error
    except (yaml.YAMLError, LookupError, AttributeError, TypeError, OverflowError) as error:
        # PyYAML lets Python's own errors out for a value that doesn't suit its tag.
        raise ValueError(f"this is not valid YAML: {error}") from error


class _Loader(yaml.SafeLoader):
    def construct_document(self, node: yaml.Node) -> Any:
        pending, seen = [node], 0
        while pending:
            children = _children(part := pending.pop())
            if (seen := seen + len(children)) > _MOST_VALUES:
                raise _fault(part, f"it expands to more than the limit of {_MOST_VALUES:,} values")
            _refuse_repeated_keys(part)
            _refuse_decimal_commas_in_list(part)
            pending += children
        return super().construct_document(node)

    def construct_number(self, node: yaml.ScalarNode) -> float | str:
        """To YAML 1.1, 010 is 8 and 1:30 is 90."""
        if re.fullmatch(r"[+-]?[\d_]+", node.value):
            return int(node.value.replace("_", ""))
        if "," in node.value:
            if len(values := set(readings(node.value).values())) != 1:
                raise _fault(node, f"{node.value} is ambiguous; write it without the comma")
            return values.pop()
        if node.tag == _FLOAT and ":" not in node.value:
            return self.construct_yaml_float(node)
        return str(node.value)


_Loader.add_implicit_resolver(_FLOAT, re.compile(r"^-?\d+,\d+$"), list("-0123456789"))
_Loader.add_constructor(_FLOAT, _Loader.construct_number)
_Loader.add_constructor(_INT, _Loader.construct_number)


def _children(node: yaml.Node) -> list[yaml.Node]:
    if isinstance(node, yaml.MappingNode):
        return [part for pair in node.value for part in pair]
    return node.value if isinstance(node, yaml.SequenceNode) else []


def _refuse_repeated_keys(node: yaml.Node) -> None:
    names = set()
    for name, _ in node.value if isinstance(node, yaml.MappingNode) else ():
        if isinstance(name, yaml.ScalarNode):
            if name.value in names:
                raise _fault(name, f"the key {name.value!r:.60} is repeated")
            names.add(name.value)


def _refuse_decimal_commas_in_list(node: yaml.Node) -> None:
    """``[1,5, 9]`` has commas of two kinds, and YAML would read three numbers."""
    if isinstance(node, yaml.SequenceNode) and node.flow_style:
        text = (node.start_mark.buffer or "")[node.start_mark.pointer : node.end_mark.pointer]
        if (tight := re.search(r"\d+,\d+", text)) and re.search(r"\d[,;] +-?\d", text):
            raise _fault(
                node,
                f"{tight[0]:.30} is ambiguous in a list; write a decimal point for one number, "
                "or a space after the comma for two",
            )


def _fault(node: yaml.Node, problem: str) -> yaml.MarkedYAMLError:
    return yaml.MarkedYAMLError(problem=problem, problem_mark=node.start_mark)
