import numpy as np
import pytest

from lto.runtime.relaxation import Relaxation


def test_any_prices_prove_a_bound_and_the_solvers_are_the_best():
    # Most 3x + 2y with x + y <= 4, x <= 3 and y <= 10 is 11.
    programme = Relaxation()
    columns = programme.variables([3, 10], gain=[3, 2])
    programme.constrain((0, columns, 1), limits=[4])
    assert [programme.bound(np.array([price])) for price in (-1, 0, 2, 5)] == [29, 29, 11, 20]
    assert programme.solve(seconds=60) == pytest.approx(11, abs=0.01)
