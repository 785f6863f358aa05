from tests.problems.sorting.builders import solve, wave, worked_example


def test_the_worked_example_gets_the_papers_spread_and_travel():
    figures = solve(worked_example(), "dec").figures
    assert figures["total_spread"] == 10
    assert figures["travel"] == 20


def test_the_left_edge_gives_the_nearest_point_to_the_most_pieces():
    instance = wave(["AA", "BBB"], "ABBBA", trips=(1, 5), robots=1)
    assert solve(instance, "heu-rnd").figures["travel"] == 17
    assert solve(instance, "dec-le").figures["travel"] == 13
