from lto.runtime.monitor import Limits, Monitor


def objectives(monitor):
    return [step.objective for step in monitor.improvements]


def test_a_monitor_can_minimise():
    monitor = Monitor(Limits(), maximize=False)
    for objective in (5, 6, 4):
        monitor.record(objective)
    assert objectives(monitor) == [5, 4]


def test_the_tightest_bound_is_kept():
    for maximize, tightest in ((True, 3), (False, 9)):
        monitor = Monitor(Limits(), maximize=maximize)
        for bound in (5, 3, 9, 6):
            monitor.prove(bound)
        assert monitor.bound == tightest


def test_a_part_gets_its_share_of_what_is_left_and_adds_to_the_whole():
    now = [0]
    whole = Monitor(Limits(seconds=10, iterations=10), maximize=True, clock=lambda: now[0])
    whole.record(7, iterations=2)
    now[0] = 4
    with whole.part(0.5, objective_so_far=7) as part:
        assert part.limits == Limits(seconds=3, iterations=4)
        part.record(1, iterations=4)
        assert part.stopped_by == "iterations"
    assert (objectives(whole), whole.iteration, whole.stopped_by) == ([7, 8], 6, None)


def test_a_pause_in_a_part_stops_both_clocks():
    now = [0]
    whole = Monitor(Limits(seconds=10), maximize=True, clock=lambda: now[0])
    with whole.part(0.5, objective_so_far=None) as part, part.paused():
        now[0] = 60
    assert (whole.seconds_left, part.seconds_left) == (10, 5)
