"""The terms of the compact repair's objective, tuned on instances that no benchmark uses."""

from typing import NamedTuple


class Prices(NamedTuple):
    """In hundredths of a unit. `lsns.prices` says why a repair pays any."""

    # For a unit. It is far above a hundred, so that it outweighs the prices.
    unit: int = 2_000
    visit: int = 50
    # For each order served.
    order: int = 15
    # For each period in which an order is open.
    open_period: int = 2
    # For each period in which a pod is out, times `pressure_on_pods`.
    pressed_period: int = 10
    # For each such period too, where robots are limited.
    robot_period: int = 5
    # For each place that a trip takes from other pods, on the intersections next to a station.
    blocking: int = 10
    # For each point of `preferences.punctuality` that a unit loses.
    lateness: int = 2
    # The most that chance adds to the price of a visit or of an order. Many plans of a block are
    # about equally good. Moving between them gives later repairs other blocks to work on.
    noise: int = 15
