from experiments.sorting.disorder import disordered
from tests.problems.sorting.builders import wave


def test_disorder_grows_from_a_sequence_of_whole_orders():
    instance = wave(["AB", "CD", "EF", "GH", "IJ"], "JIHGFEDCBA", (1,), robots=1)

    in_order = "".join(disordered(instance, shifted_pct=0, seed=1).pieces)
    one_shifted = "".join(disordered(instance, shifted_pct=10, seed=1).pieces)

    assert in_order == "ABCDEFGHIJ"
    assert one_shifted != in_order
    assert any(one_shifted.replace(sku, "") == in_order.replace(sku, "") for sku in in_order)
