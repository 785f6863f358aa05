from lto.problems.energy.bound import fewest_visits
from lto.problems.energy.indexed import waves_of
from tests.problems.energy.builders import corridor


def test_nine_skus_on_pods_of_four_need_three_visits():
    pods = ["abcd", "efgh", "abci", "defg"]
    (wave,) = waves_of(corridor(slots=[1, 2, 3, 4], pods=pods, waves=[["abcdefghi"]]))
    assert fewest_visits(wave) == 3
