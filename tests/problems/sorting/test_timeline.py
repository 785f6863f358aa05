from lto.problems.sorting.timeline import Timeline
from tests.problems.sorting.builders import solve, wave


def test_a_timeline_that_was_worked_out_by_hand():
    # O1 holds the near point throughout, and O2 sends one robot to the far one.
    instance = wave(["AAAB", "C"], "ACAAB", trips=(2, 4), robots=2)
    timeline = Timeline.of(instance, solve(instance, "rule").plan)

    assert timeline.slots.tolist() == [1, 2, 3, 5, 6]
    assert timeline.open_points.tolist() == [1, 2, 1, 1, 1]
    assert timeline.busy_robots.tolist() == [1, 2, 2, 2, 2]
    assert timeline.handovers.tolist() == [1, 1, 1, 2, 1]
