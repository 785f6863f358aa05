"""A warehouse that falls into two regions."""

from tests.problems.pods.builders import TWO_STATIONS, warehouse


def two_sides(left, right, orders, **settings):
    """Each side has a station, and the pods of one inventory."""
    homes = dict.fromkeys(left, (0, 0)) | dict.fromkeys(right, (10, 0))
    return warehouse(left | right, orders, TWO_STATIONS, homes, **settings)
