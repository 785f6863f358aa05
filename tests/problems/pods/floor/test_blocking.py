from lto.problems.pods.indexed import IndexedInstance
from tests.problems.pods.rolling.builders import full_visits


def test_distance_has_a_price_only_where_robots_are_scarce():
    def prices(robots):
        indexed = IndexedInstance(full_visits(2, homes={"1": (0, -40)}, robots=robots))
        return indexed.blocking.ravel().tolist()

    assert prices(robots=20) == [0, 0]
    assert prices(robots=2) == [0, 2]
