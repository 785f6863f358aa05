import pytest

import lto
from tests.problems.energy.brute_force import optimum_kj
from tests.problems.energy.builders import random_corridor, solve


@pytest.mark.slow
@pytest.mark.parametrize(("seed", "waves"), [(0, 2), (1, 2), (2, 2), (3, 2), (4, 3), (5, 3)])
def test_the_oracle_against_brute_force(seed, waves):
    instance = random_corridor(seed, waves)
    result = solve(instance, "oracle")
    assert result.objective == result.bound == optimum_kj(instance)

    # The other methods have the bound that needs no solver.
    assert solve(instance, "two-phase").bound <= result.objective


def test_the_oracle_refuses_a_large_instance():
    with pytest.raises(lto.InputError, match="up to 150,000 choices"):
        solve(lto.generate("large", problem="energy"), "oracle")
