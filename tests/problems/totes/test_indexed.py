import pytest

from lto.problems.totes.indexed import IndexedInstance
from tests.problems.totes.builders import random_instance


@pytest.mark.parametrize("seed", range(5))
def test_the_methods_and_the_check_agree_on_distances(seed):
    instance = random_instance(seed, totes=10)
    driving_s = IndexedInstance(instance).driving_s
    for row, origin in enumerate(instance.totes.values()):
        for column, target in enumerate(instance.totes.values()):
            expected_s = instance.warehouse.driving_s(origin.point, target.point)
            assert driving_s[row, column] == expected_s
