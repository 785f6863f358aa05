import pytest

import lto
from tests.problems.sorting.brute_force import optimum
from tests.problems.sorting.builders import random_wave, solve, wave


@pytest.mark.parametrize("seed", range(15))
def test_no_plan_beats_the_bound(seed):
    instance = random_wave(seed)
    assert solve(instance, "dec").bound <= optimum(instance)


def test_too_few_points_are_named_as_the_cause():
    instance = wave(["AC", "BD"], "ABCD", trips=(1,), robots=1)
    with pytest.raises(lto.InputError, match="2 orders must be open at piece 2"):
        solve(instance, "anneal")
