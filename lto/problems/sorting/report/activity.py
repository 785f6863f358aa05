"""A valid plan, rearranged as people think of it: orders that follow each other at points."""

from collections import defaultdict

from lto.problems.sorting.instance import Instance
from lto.problems.sorting.plan import Delivery, Plan
from lto.problems.sorting.timeline import Timeline


class Stay:
    """An order's time at its collection point, from its deliveries in the sequence of arrival.

    Attributes
    ----------
    order, point
        Their ids.
    pieces
        How many the order gets.
    first, last
        The deliveries that open and complete it.
    """

    def __init__(self, deliveries: list[Delivery]) -> None:
        self.first = deliveries[0]
        self.last = deliveries[-1]
        self.order = self.first.order
        self.point = self.first.point
        self.pieces = len(deliveries)


class Activity:
    """What happens in a valid plan.

    Attributes
    ----------
    deliveries
        In the sequence in which their pieces arrive.
    point_ranks
        By collection point in use, the nearest first: its place among those, from 0.
    stays
        One for each order: point by point, and at each point in time order.
    timeline
        The state of the sorter at each pickup.
    """

    def __init__(self, instance: Instance, plan: Plan) -> None:
        self.instance = instance
        self.plan = plan
        self.deliveries = sorted(plan.deliveries, key=lambda delivery: delivery.piece)
        self.timeline = Timeline.of(instance, plan)

        used = {delivery.point for delivery in self.deliveries}
        points = [point for point in instance.points if point in used]
        points.sort(key=lambda point: instance.points[point])
        self.point_ranks = {point: rank for rank, point in enumerate(points)}

        deliveries_of = defaultdict(list)
        for delivery in self.deliveries:
            deliveries_of[delivery.order].append(delivery)
        self.stays = [Stay(deliveries) for deliveries in deliveries_of.values()]
        self.stays.sort(key=lambda stay: (self.point_ranks[stay.point], stay.first.piece))
