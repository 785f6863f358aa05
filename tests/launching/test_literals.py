import pytest
from hydra.core.override_parser.overrides_parser import OverridesParser
from omegaconf import OmegaConf

from lto.launching.literals import as_typed

AWKWARD = ["Order No.", "a,b", "Item #", "${x}", "\\${x}", "Qty [pcs]", "007", "true", "~", "???"]


def value_after_hydra(stage, override, multirun=False):
    parsed = OverridesParser.create().parse_override(as_typed(stage, override, multirun))
    return OmegaConf.create({"key": parsed.value()}).key


@pytest.mark.parametrize("key", ["columns.order", "+columns.due", "sheet", "start"])
@pytest.mark.parametrize("text", AWKWARD)
def test_the_names_of_an_import_stay_text(key, text):
    assert value_after_hydra("import", f"{key}={text}") == text
    assert value_after_hydra("import", f"{key}={text}", multirun=True) == text


def test_null_is_no_name_unless_it_is_quoted():
    assert value_after_hydra("import", "columns.quantity=null") is None
    assert value_after_hydra("import", "columns.quantity='null'") == "null"


def test_the_start_of_a_search_can_still_be_swept():
    assert as_typed("solve", "start=empty,greedy", multirun=True) == "start=empty,greedy"
