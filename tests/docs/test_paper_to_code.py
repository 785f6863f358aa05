"""The table from the paper to the code stays true when code is renamed or moved."""

import ast
import re
from pathlib import Path

DOCS = Path(__file__).resolve().parents[2] / "docs"
PAGE = (DOCS / "paper-to-code.md").read_text(encoding="utf-8")

# A link whose text is set as code names a definition, as in [`Search.run`](../lto/lsns/loop.py).
NAMED_LINK = re.compile(r"\[`([^`]+)`\]\(([^)]+\.py)\)")
SOURCE_LINK = re.compile(r"\]\(([^)]+\.py)\)")


def defined_names(scope):
    """The functions and classes of a module, and each class's own as ``Class.name``."""
    names = set()
    for node in scope.body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names.add(node.name)
        if isinstance(node, ast.ClassDef):
            names.update(f"{node.name}.{member}" for member in defined_names(node))
    return names


def test_every_linked_file_exists():
    targets = SOURCE_LINK.findall(PAGE)
    missing = [target for target in targets if not (DOCS / target).is_file()]

    assert targets
    assert missing == []


def test_every_name_is_defined_in_the_file_that_it_links_to():
    links = NAMED_LINK.findall(PAGE)
    missing = []
    for name, target in links:
        module = ast.parse((DOCS / target).read_text(encoding="utf-8"))
        if name not in defined_names(module):
            missing.append(f"{name} in {target}")

    assert links
    assert missing == []
