import re

import pytest
import yaml

from lto.cli import COMMANDS
from lto.problems import keys_by_problem
from tests.docs.pages import read_page
from tests.support import ROOT

CONF = ROOT / "conf"
PAGE = read_page("reference/commands.md")
SHARED_KEYS = "Keys that several commands share"


def sections():
    """The text under each of the page's main headings."""
    _introduction, *parts = PAGE.split("\n## ")
    return dict(part.split("\n", maxsplit=1) for part in parts)


def names_for(command):
    """All that is set as code in the command's own section, or in that of the shared keys."""
    texts = sections()
    (heading,) = [heading for heading in texts if command in heading.split(" and ")]
    return set(re.findall(r"`([\w.]+)`", texts[heading] + texts[SHARED_KEYS]))


def dotted_keys(settings, prefix=""):
    for name, value in settings.items():
        if isinstance(value, dict):
            yield from dotted_keys(value, prefix=f"{prefix}{name}.")
        else:
            yield f"{prefix}{name}"


def keys_in_conf(command):
    """The keys of the command's file, and the config groups that it uses."""
    settings = yaml.safe_load((CONF / f"{command}.yaml").read_text())
    groups = [entry for entry in settings.pop("defaults") if isinstance(entry, dict)]
    return {*dotted_keys(settings), *(name for group in groups for name in group)}


def keys_of_problems(command):
    if command == "evaluate":
        declared = keys_by_problem("solve").values()
        return {key.name for keys in declared for key in keys if key.in_evaluate}
    return {key.name for keys in keys_by_problem(command).values() for key in keys}


@pytest.mark.parametrize("command", COMMANDS)
def test_every_key_of_a_command_is_in_its_section(command):
    keys = keys_in_conf(command) | keys_of_problems(command)
    assert keys - names_for(command) == set()


def test_every_key_of_the_regression_is_listed():
    settings = yaml.safe_load((CONF / "regression" / "grid.yaml").read_text())
    assert set(dotted_keys(settings, prefix="regression.")) - names_for("fit") == set()


def test_every_key_of_dask_is_listed():
    settings = yaml.safe_load((CONF / "parallel" / "dask.yaml").read_text())
    del settings["backend"]  # Users choose it by parallel=dask.
    assert set(dotted_keys(settings, prefix="parallel.")) - names_for("collect") == set()
