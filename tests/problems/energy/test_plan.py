import pytest

from lto.problems.energy.problem import PROBLEM
from tests.problems.energy.builders import TWO_WAVES, TWO_WAVES_PLAN


def test_the_energy_of_a_plan():
    # Each visit lifts, drops and crosses to the aisle twice. The legs are 4, 10, 10, 16, 4 and 1 m.
    assert PROBLEM.objective(TWO_WAVES, TWO_WAVES_PLAN) == pytest.approx(3 * 3.2 + 13.6)
    assert PROBLEM.figures(TWO_WAVES, TWO_WAVES_PLAN)["first_wave_kj"] == 17.6
