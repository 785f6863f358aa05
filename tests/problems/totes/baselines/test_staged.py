import pytest

import lto
from tests.problems.totes.builders import build_instance, solve


@pytest.mark.parametrize("method", ["rules", "greedy", "anneal"])
def test_a_chain_of_shared_totes_is_untangled(method):
    # Only a walk along the chain keeps two orders open, and the first tote is in its middle.
    instance = build_instance(
        totes=[(x_m, 0, 1, 3) for x_m in range(1, 8)],
        orders=["FD", "DB", "BA", "AC", "CE", "EG"],
        stations=[(2, 2, 8)],
    )
    assert lto.check(instance, solve(instance, method).plan) == []


def test_a_ring_of_orders_that_cannot_all_be_open_is_refused():
    instance = build_instance(
        totes=[(1, 0, 1, 1)] * 3, orders=["AB", "BC", "CA"], stations=[(2, 2, 8)]
    )
    with pytest.raises(lto.InputError, match="found no"):
        solve(instance, "anneal")
