import re
from pathlib import Path

import pytest

import lto
from tests.docs.pages import code_blocks, read_page
from tests.support import ROOT

PAGE = read_page("reference/api.md")


def test_the_public_names_are_those_in_the_docs():
    listed = re.findall(r"^\| `lto\.(\w+)", PAGE, re.MULTILINE)
    assert sorted(listed) == sorted(lto.__all__)
    assert all(getattr(lto, name).__doc__ for name in lto.__all__)


@pytest.mark.slow
def test_the_example_in_the_docs_runs():
    Path("data").symlink_to(ROOT / "data")
    (example,) = code_blocks(PAGE, "python")
    exec(example.replace("time_limit=5", "iterations=500"), {})
    assert Path("plan/picks.csv").exists()
