"""What a problem declares, beyond the contract that all keep."""

from dataclasses import replace

import pytest

from lto.problems import load_problem
from lto.problems.outline import NamesIn
from lto.solving import Settings, Solver
from tests.lsns.cells import Cells
from tests.lsns.test_search import Toy


@pytest.mark.parametrize(
    ("method", "given", "start"),
    [
        *((its, None, "beam") for its in ("lto", "random", "domain", "enhanced", "adaptive")),
        ("anneal", None, "empty"),
        ("hybrid", None, "empty"),
        ("lto", "empty", "empty"),
        ("anneal", "beam", "beam"),
    ],
)
def test_a_method_has_its_usual_start_unless_another_is_given(method, given, start):
    assert Solver(load_problem("pods"), Settings(method=method, start=given)).start == start


def test_a_method_without_a_start_of_its_own_has_the_first():
    problem = replace(load_problem("totes"), starts=("a", "b"), method_starts={"lto": "b"})
    assert [problem.usual_start(method) for method in ("lto", "random")] == ["b", "a"]


@pytest.mark.parametrize(
    ("space", "may_use_workers"), [(Toy, False), (Cells, True), (lambda instance: Cells(), True)]
)
def test_workers_count_for_a_users_space_that_may_merge(space, may_use_workers):
    problem = replace(load_problem("totes"), space=space, methods={}, keys_used=None)
    assert ("workers" in problem.keys_used_by("lto", None)) == may_use_workers


def test_names_in_a_module_are_only_looked_up_when_they_are_used():
    absent = NamesIn("no_such_module", "NAMES")
    with pytest.raises(ModuleNotFoundError):
        len(absent)
    names = NamesIn("lto.problems", "SHIPPED")
    assert (len(names), names[0], "totes" in names, "cats" in names) == (5, "pods", True, False)
