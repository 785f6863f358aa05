import pytest

import lto
from tests.problems.sorting.builders import worked_example


def test_sorting_refuses_a_key_of_another_problem():
    with pytest.raises(lto.InputError, match="regions= has no meaning for the problem 'sorting'"):
        lto.solve(worked_example(), regions=2)


def test_another_problem_refuses_a_key_of_sorting():
    with pytest.raises(lto.InputError, match="lookahead= has no meaning for the problem 'pods'"):
        lto.solve(lto.generate("small-tight"), lookahead=2)
