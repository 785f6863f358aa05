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


@pytest.mark.parametrize(
    ("limit", "reason"), [({"iterations": 1}, "iterations"), ({"time_limit": 0}, "time")]
)
def test_exact_says_finished_only_with_a_proof(limit, reason):
    instance = random_warehouse(5, pods=30, orders=30, periods=30)
    result = lto.solve(instance, method="exact", workers=1, **limit)
    assert result.stopped_by == reason
    assert result.gap > 0
