"""Warehouses with flexible storage."""

from lto.problems.pods.plan import Move
from tests.problems.pods.builders import TWO_STATIONS, warehouse, with_settings

# P and Q share a location. Every move takes one period, but those between a station and F two.
HOMES = {"P": (0, 0), "Q": (0, 0), "R": (10, 0), "F": (0, -30)}
STOCK = {pod: {"a": 1} for pod in HOMES}


def flexible(instance, spare_places=0):
    return with_settings(instance, flexible_storage=True, spare_places=spare_places)


def four_pods(**settings):
    settings = {"flexible_storage": True, "periods": 6} | settings
    return warehouse(STOCK, {"O": {"a": 1}}, TWO_STATIONS, HOMES, **settings)


def errand(pod, origin, leaves, visit, target):
    """A trip from the place `origin`, by a visit at W in period `visit`, to the place `target`."""
    return [Move(pod, origin, "W", leaves), Move(pod, "W", target, visit)]
