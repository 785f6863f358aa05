from tests.problems.totes.builders import build_instance, solve


def test_one_robot_takes_totes_back_while_it_fetches_the_next():
    instance = build_instance(
        totes=[(50, 0, 1, 1)] * 3, orders=["A", "B", "C"], capacity=1, conveyor_s=2
    )
    assert solve(instance, "greedy").objective == 550
    assert solve(instance, "anneal").objective == 359
