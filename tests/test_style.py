"""The rule of CONTRIBUTING.md for which ruff has no check."""

import ast

import pytest

from tests.support import ROOT


def is_packed(node):
    """Such as ``a, b = x, y``. A swap needs its one line."""
    match node:
        case ast.Assign(targets=[ast.Tuple(elts=targets)], value=ast.Tuple(elts=values)):
            return set(map(ast.unparse, targets)) != set(map(ast.unparse, values))
    return False


@pytest.mark.parametrize("folder", ["lto", "experiments", "examples"])
def test_a_line_holds_one_assignment(folder):
    packed = [
        f"{path.relative_to(ROOT)}:{node.lineno}"
        for path in (ROOT / folder).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if is_packed(node)
    ]
    assert packed == []
