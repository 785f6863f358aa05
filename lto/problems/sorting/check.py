"""The five rules, checked on the plan as written, without any solver."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import TypeVar

from lto.problems.faults import Fault, Rules
from lto.problems.sorting.instance import Instance
from lto.problems.sorting.plan import Delivery, Plan, spreads

RULES = Rules("pieces", "orders", "points", "sequence", "robots")

Key = TypeVar("Key")


def check(instance: Instance, plan: Plan) -> list[Fault]:
    """Every fault of the plan, in the sequence of the rules. A valid plan has none."""
    return list(_Checker(instance, plan).faults())


class _Checker:
    """Has a method for each rule, which yields the faults against it."""

    def __init__(self, instance: Instance, plan: Plan) -> None:
        self._instance = instance
        self._plan = plan
        # Rows that name nothing real are reported once, and left out of the later rules.
        self._deliveries = sorted(
            delivery for delivery in plan.deliveries if not self._bad_reference(delivery)
        )

    def faults(self) -> Iterator[Fault]:
        """Check each rule in turn."""
        yield from self._each_piece_leaves_once()
        yield from self._orders_get_what_they_want()
        yield from self._points_hold_one_order()
        yield from self._pieces_leave_in_sequence()
        yield from self._robots_come_back_first()

    def _each_piece_leaves_once(self) -> Iterator[Fault]:
        for delivery in self._plan.deliveries:
            if detail := self._bad_reference(delivery):
                yield RULES.fault(1, f"piece {delivery.piece}", detail)

        times = Counter(delivery.piece for delivery in self._plan.deliveries)
        for piece in range(1, len(self._instance.pieces) + 1):
            if times[piece] != 1:
                yield RULES.fault(1, f"piece {piece}", f"is delivered {times[piece]} times")

    def _orders_get_what_they_want(self) -> Iterator[Fault]:
        by_order = self._grouped_by(lambda delivery: delivery.order)
        for order, wanted in self._instance.orders.items():
            deliveries = by_order[order]

            got = Counter(self._instance.pieces[delivery.piece - 1] for delivery in deliveries)
            for sku in wanted | got:
                if got[sku] != wanted.get(sku, 0):
                    detail = f"gets {got[sku]} pieces, but wants {wanted.get(sku, 0)}"
                    yield RULES.fault(2, f"order {order}, SKU {sku}", detail)

            points = sorted({delivery.point for delivery in deliveries})
            if len(points) > 1:
                yield RULES.fault(2, f"order {order}", f"is split over {' and '.join(points)}")

    def _points_hold_one_order(self) -> Iterator[Fault]:
        spread_of = spreads(Plan(tuple(self._deliveries)))
        for point, deliveries in self._grouped_by(lambda delivery: delivery.point).items():
            orders = {delivery.order for delivery in deliveries}

            # Of the orders so far, the holder is the one that ends last.
            holder = ""
            held_until = 0
            for spread, order in sorted((spread_of[order], order) for order in orders):
                if spread.first <= held_until:
                    detail = f"order {order} begins before order {holder} is complete"
                    yield RULES.fault(3, f"point {point}, piece {spread.first}", detail)
                if (spread.last, order) > (held_until, holder):
                    holder = order
                    held_until = spread.last

    def _pieces_leave_in_sequence(self) -> Iterator[Fault]:
        for earlier, later in pairwise(self._deliveries):
            if later.piece > earlier.piece and later.slot <= earlier.slot:
                detail = f"leaves in slot {later.slot}, but piece {earlier.piece} in {earlier.slot}"
                yield RULES.fault(4, f"piece {later.piece}", detail)

    def _robots_come_back_first(self) -> Iterator[Fault]:
        for robot, deliveries in self._grouped_by(lambda delivery: delivery.robot).items():
            by_slot = sorted(deliveries, key=lambda delivery: delivery.slot)
            for earlier, later in pairwise(by_slot):
                back = earlier.slot + self._instance.points[earlier.point]
                if later.slot < back:
                    detail = f"takes piece {later.piece}, but is only back in slot {back}"
                    yield RULES.fault(5, f"robot {robot}, slot {later.slot}", detail)

    def _grouped_by(self, key: Callable[[Delivery], Key]) -> defaultdict[Key, list[Delivery]]:
        groups = defaultdict(list)
        for delivery in self._deliveries:
            groups[key(delivery)].append(delivery)
        return groups

    def _bad_reference(self, delivery: Delivery) -> str | None:
        """What is wrong, if a delivery names something that doesn't exist."""
        instance = self._instance
        if not 1 <= delivery.piece <= len(instance.pieces):
            return f"the pieces are 1 to {len(instance.pieces)}"
        if delivery.order not in instance.orders:
            return f"there is no order {delivery.order}"
        if delivery.point not in instance.points:
            return f"there is no point {delivery.point}"
        if not 1 <= delivery.robot <= instance.warehouse.robots:
            return f"the robots are 1 to {instance.warehouse.robots}, not {delivery.robot}"
        if delivery.slot < 1:
            return f"the first slot is 1, not {delivery.slot}"
        return None
