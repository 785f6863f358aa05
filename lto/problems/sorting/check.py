"""The five rules, checked on the plan as written, without any solver."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from itertools import pairwise

from lto.problems.faults import Fault, Rules
from lto.problems.sorting.instance import Instance
from lto.problems.sorting.plan import Delivery, Plan, spreads

RULES = Rules("pieces", "orders", "points", "sequence", "robots")


def check(instance: Instance, plan: Plan) -> list[Fault]:
    """Every fault of the plan, by rule."""
    return sorted(_Audit(instance, plan).faults(), key=lambda fault: fault.rule)


class _Audit:
    def __init__(self, instance: Instance, plan: Plan) -> None:
        self.instance, self.plan = instance, plan
        # Rows that name nothing real are reported once, and left out of the later rules.
        self.deliveries = sorted(row for row in plan.deliveries if not self._nonsense(row))

    def faults(self) -> Iterator[Fault]:
        yield from self._each_piece_leaves_once()
        yield from self._orders_get_what_they_want()
        yield from self._points_hold_one_order()
        yield from self._pieces_leave_in_sequence()
        yield from self._robots_come_back_first()

    def _each_piece_leaves_once(self) -> Iterator[Fault]:
        for delivery in self.plan.deliveries:
            if detail := self._nonsense(delivery):
                yield RULES.fault(1, f"piece {delivery.piece}", detail)
        times = Counter(delivery.piece for delivery in self.plan.deliveries)
        for piece in range(1, len(self.instance.pieces) + 1):
            if times[piece] != 1:
                yield RULES.fault(1, f"piece {piece}", f"is delivered {times[piece]} times")

    def _orders_get_what_they_want(self) -> Iterator[Fault]:
        by_order = self._by("order")
        for order, wanted in self.instance.orders.items():
            got = Counter(self.instance.pieces[row.piece - 1] for row in by_order[order])
            for sku in wanted | got:
                if got[sku] != wanted.get(sku, 0):
                    detail = f"gets {got[sku]} pieces, but wants {wanted.get(sku, 0)}"
                    yield RULES.fault(2, f"order {order}, SKU {sku}", detail)
            if len(points := sorted({row.point for row in by_order[order]})) > 1:
                yield RULES.fault(2, f"order {order}", f"is split over {' and '.join(points)}")

    def _points_hold_one_order(self) -> Iterator[Fault]:
        spread = spreads(Plan(tuple(self.deliveries)))
        for point, rows in self._by("point").items():
            holder, until = "", 0
            for order in sorted({row.order for row in rows}, key=lambda o: (spread[o], o)):
                first, last = spread[order]
                if first <= until:
                    detail = f"order {order} begins before order {holder} is complete"
                    yield RULES.fault(3, f"point {point}, piece {first}", detail)
                until, holder = max((until, holder), (last, order))

    def _pieces_leave_in_sequence(self) -> Iterator[Fault]:
        for before, row in pairwise(self.deliveries):
            if row.piece > before.piece and row.slot <= before.slot:
                detail = f"leaves in slot {row.slot}, but piece {before.piece} in {before.slot}"
                yield RULES.fault(4, f"piece {row.piece}", detail)

    def _robots_come_back_first(self) -> Iterator[Fault]:
        for robot, rows in self._by("robot").items():
            for before, row in pairwise(sorted(rows, key=lambda row: row.slot)):
                if row.slot < (back := before.slot + self.instance.points[before.point]):
                    detail = f"takes piece {row.piece}, but is only back in slot {back}"
                    yield RULES.fault(5, f"robot {robot}, slot {row.slot}", detail)

    def _by(self, column: str) -> dict[Hashable, list[Delivery]]:
        groups = defaultdict(list)
        for delivery in self.deliveries:
            groups[getattr(delivery, column)].append(delivery)
        return groups

    def _nonsense(self, delivery: Delivery) -> str | None:
        instance = self.instance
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
