import pytest

from lto.problems.pods.annealer.schedules import load_schedule, schedule_of
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.indexed.conversion import to_schedule
from tests.problems.pods.annealer.chains import (
    SEEDS,
    busy_warehouse,
    chain_after_a_round,
    new_chain,
)
from tests.problems.pods.builders import plan, trip, warehouse


@pytest.mark.parametrize("seed", SEEDS)
def test_a_loaded_schedule_gives_the_chain_that_it_came_from(seed):
    indexed, original = chain_after_a_round(busy_warehouse(seed), strict=True)
    schedule = schedule_of(original)

    loaded = new_chain(indexed)
    load_schedule(loaded, schedule)

    assert schedule_of(loaded).legs == schedule.legs
    assert sorted(schedule_of(loaded).picks) == sorted(schedule.picks)
    for field in ("tally", "slot_room", "slot_open", "slot_waiting", "pods_away", "traffic"):
        assert getattr(loaded.state, field).tolist() == getattr(original.state, field).tolist()


def test_a_schedule_with_more_trips_than_robots_is_refused():
    instance = warehouse({"P": {"A": 1}, "Q": {"B": 1}}, {"O": {"A": 1, "B": 1}}, robots=1)
    indexed = IndexedInstance(instance)
    both_at_once = plan(
        trip("P", 0, ("W", 1)) + trip("Q", 0, ("W", 1)),
        [("O", "A", "P", "W", 1, 1), ("O", "B", "Q", "W", 1, 1)],
    )

    with pytest.raises(RuntimeError, match="breaks a limit"):
        load_schedule(new_chain(indexed), to_schedule(indexed, both_at_once))
