import pytest

import lto
from tests.problems.pickers.builders import aisle, solve


def test_a_line_moves_to_a_better_rack():
    instance = aisle([(-20, "A"), (30, "A")], ["A"], pickers=(30,), packing_m=(30, 0))
    assert solve(instance, "nearest").objective == 110
    assert solve(instance, "anneal").objective == 40


@pytest.mark.slow
def test_ten_times_the_largest_size_is_improved():
    instance = lto.generate("isg4x10", problem="pickers")
    annealed = solve(instance, "anneal", iterations=5_000)
    assert annealed.objective < solve(instance, "nearest").objective
