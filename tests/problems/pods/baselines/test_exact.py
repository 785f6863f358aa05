import pytest

import lto
from tests.problems.pods.builders import random_warehouse, solve


@pytest.mark.slow
def test_exact_repeats_on_one_core():
    first = solve(random_warehouse(3), "exact", effort=4)
    again = solve(random_warehouse(3), "exact", effort=4)
    assert first.plan == again.plan
    assert first.objective > 0


def test_a_large_instance_is_refused():
    with pytest.raises(lto.InputError, match="method=exact is for tiny instances"):
        solve(lto.generate("small-tight"), "exact")
