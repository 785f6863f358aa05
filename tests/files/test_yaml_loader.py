"""YAML is read as the person who typed it meant it."""

import pytest

from lto.files.yaml_loader import load_yaml


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("010", 10),
        ("1,5", 1.5),
        ("1:30", "1:30"),
        ("0x10", "0x10"),
        ("no", False),
        ("[1,5]", [1, 5]),
    ],
)
def test_values(text, value):
    assert load_yaml(f"key: {text}") == {"key": value}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a: 1\na: 2", r"'a' is repeated \(line 2\)"),
        ("a: 1,234", "1,234 is ambiguous"),
        ("a: [1,5, 9]", "1,5 is ambiguous in a list"),
        ("a: &loop [*loop]", "limit of 100,000 values"),
    ],
)
def test_traps_are_refused(text, message):
    with pytest.raises(ValueError, match=message):
        load_yaml(text)
