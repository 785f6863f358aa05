from collections import Counter
from itertools import accumulate, permutations

from lto.problems.geometry import Point
from lto.problems.pods.floor.streets import Streets
from tests.problems.pods.builders import warehouse

# What a step does to the number of an intersection, on four rows.
NEXT_COLUMN = 4
NEXT_ROW = 1


def four_by_four():
    positions = (0, 10, 20, 30)
    return Streets(warehouse({}, {}, streets_x_m=positions, streets_y_m=positions).warehouse)


def test_shares_match_a_count_of_every_shortest_path():
    paths = set(permutations([NEXT_COLUMN] * 3 + [NEXT_ROW] * 3))
    crossed = Counter()
    for steps in paths:
        crossed.update(accumulate(steps, initial=0))
    expected = {intersection: count / len(paths) for intersection, count in crossed.items()}

    streets = four_by_four()
    cells, shares = streets.crossings(origins=0, targets=15, periods=0)
    assert dict(zip(cells % streets.intersections, shares, strict=True)) == expected


def test_a_tie_for_the_nearest_intersection_goes_to_the_lower_coordinate():
    assert four_by_four().nearest(Point(5, 25)) == 2
