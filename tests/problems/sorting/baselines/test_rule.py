from tests.problems.sorting.builders import piece_orders, solve, wave


def test_the_rule_prefers_open_orders_then_large_ones_and_takes_the_nearest_point():
    instance = wave(["AB", "ACC", "BD"], "DABACBC", trips=(5, 3, 9), robots=1)
    result = solve(instance, "rule")

    assert piece_orders(result) == ["O3", "O2", "O3", "O1", "O2", "O1", "O2"]
    points = [delivery.point for delivery in result.plan.deliveries]
    assert points[:4] == ["C2", "C1", "C2", "C2"]
