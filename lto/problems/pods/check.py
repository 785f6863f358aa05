"""The eight rules, checked on the plan as written, without any solver."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from lto.problems.faults import Fault, Rules
from lto.problems.geometry import Point
from lto.problems.pods.floor.storage import overfills
from lto.problems.pods.floor.streets import Streets
from lto.problems.pods.floor.traffic import loads_of
from lto.problems.pods.instance import HOME, HOME_OF, TOLERANCE, Instance
from lto.problems.pods.plan import Move, Pick, Plan

RULES = Rules(
    "pods",
    "picks",
    "orders",
    "workload",
    "open orders",
    "traffic",
    "fleet and queue",
    "storage",
)


def check(instance: Instance, plan: Plan) -> list[Fault]:
    """Every fault of the plan, by rule."""
    return sorted(_Audit(instance, plan).faults(), key=lambda fault: fault.rule)


def nonsense_in_move(instance: Instance, move: Move) -> str | None:
    if move.pod not in instance.pods:
        return "there is no such pod"
    for place in (move.origin, move.target):
        if place == HOME or place in instance.stations:
            continue
        if not instance.warehouse.is_storage(place):
            return f"there is no station {place}"
        if place.removeprefix(HOME_OF) not in instance.pods:
            return f"{place} is the home of no pod"
    if not 0 <= move.period <= instance.warehouse.periods:
        return f"moves leave in periods 0 to {instance.warehouse.periods}"
    return None


class _Leg(NamedTuple):
    move: Move
    arrival: int


class _Audit:
    def __init__(self, instance: Instance, plan: Plan) -> None:
        self.instance, self.house, self.plan = instance, instance.warehouse, plan
        self.streets = Streets(instance.warehouse)
        duration = cache(lambda metres: int(self.streets.travel_periods(metres)))
        # Rows that name nothing real are reported once, and left out of the other rules.
        moves = self.moves = [
            move for move in plan.moves if not nonsense_in_move(self.instance, move)
        ]
        self.picks = [pick for pick in plan.picks if not self._nonsense_in_pick(pick)]
        self.visits = Counter((m.pod, m.origin, m.period) for m in moves if self._is_visit(m))
        self.journeys: dict[str, list[_Leg]] = defaultdict(list)
        for move in sorted(moves, key=lambda move: move.period):
            arrival = move.period + duration(move.metres(instance))
            self.journeys[move.pod].append(_Leg(move, arrival))
        self.picks_of: dict[str, list[Pick]] = defaultdict(list)
        for pick in self.picks:
            self.picks_of[pick.order].append(pick)

    def faults(self) -> Iterator[Fault]:
        yield from self._rows_make_sense()
        yield from self._pods_travel_in_sequence()
        yield from self._picks_come_from_visits()
        yield from self._picks_come_from_stock()
        yield from self._orders_are_whole()
        yield from self._orders_are_released()
        yield from self._workload()
        yield from self._open_orders()
        yield from self._traffic()
        yield from self._fleet()
        yield from self._queues()
        yield from self._storage()

    def _rows_make_sense(self) -> Iterator[Fault]:
        for move in self.plan.moves:
            if detail := nonsense_in_move(self.instance, move):
                yield RULES.fault(1, f"pod {move.pod}, period {move.period}", detail)
        for pick in self.plan.picks:
            if detail := self._nonsense_in_pick(pick):
                yield RULES.fault(2, f"order {pick.order}, period {pick.period}", detail)

    def _pods_travel_in_sequence(self) -> Iterator[Fault]:
        for pod, legs in self.journeys.items():
            place, since = HOME, 0
            for move, arrival in legs:
                where = f"pod {pod}, period {move.period}"
                if self._spot(pod, move.origin) != self._spot(pod, place):
                    yield RULES.fault(1, where, f"leaves {move.origin}, but is at {place}")
                elif move.period < since:
                    yield RULES.fault(
                        1, where, f"leaves {place} before it arrives in period {since}"
                    )
                if move.origin == move.target:
                    yield RULES.fault(1, where, f"moves from {move.origin} to the same place")
                elif not self._is_visit(move) and self.house.is_storage(move.target):
                    yield RULES.fault(1, where, "moves from storage to storage")
                place, since = move.target, arrival
            if not self.house.is_storage(place):
                end = "in storage" if self.house.flexible_storage else "at home"
                yield RULES.fault(1, f"pod {pod}", f"ends at {place}, not {end}")

    def _picks_come_from_visits(self) -> Iterator[Fault]:
        for pick in self.picks:
            if (pick.pod, pick.station, pick.period) not in self.visits:
                where = f"station {pick.station}, period {pick.period}"
                yield RULES.fault(2, where, f"order {pick.order} picks from absent pod {pick.pod}")

    def _picks_come_from_stock(self) -> Iterator[Fault]:
        taken: Counter[tuple[str, str]] = Counter()
        for pick in self.picks:
            taken[pick.pod, pick.sku] += pick.quantity
        for (pod, sku), units in taken.items():
            if units > (stock := self.instance.inventory.get(pod, {}).get(sku, 0)):
                yield RULES.fault(
                    2, f"pod {pod}, SKU {sku}", f"gives {units} units, but holds {stock}"
                )

    def _orders_are_whole(self) -> Iterator[Fault]:
        for order, picks in self.picks_of.items():
            wanted = self.instance.orders[order]
            got = dict.fromkeys(wanted, 0)
            for pick in picks:
                got[pick.sku] = got.get(pick.sku, 0) + pick.quantity
            for sku, units in got.items():
                if units != wanted.get(sku, 0):
                    detail = f"gets {units} units, but wants {wanted.get(sku, 0)}"
                    yield RULES.fault(3, f"order {order}, SKU {sku}", detail)
            if len(stations := sorted({pick.station for pick in picks})) > 1:
                yield RULES.fault(3, f"order {order}", f"is split over {' and '.join(stations)}")

    def _orders_are_released(self) -> Iterator[Fault]:
        for order, picks in self.picks_of.items():
            release = self.instance.terms_of(order).release_period
            if release and (first := min(pick.period for pick in picks)) < release:
                detail = f"is picked in period {first}, before its release in period {release}"
                yield RULES.fault(3, f"order {order}", detail)

    def _workload(self) -> Iterator[Fault]:
        visits = Counter((station, period) for _, station, period in self.visits)
        units: Counter[tuple[str, int]] = Counter()
        for pick in self.picks:
            units[pick.station, pick.period] += pick.quantity
        for at in sorted(visits | units):
            seconds = self.house.pod_s * visits[at] + self.house.pick_s * units[at]
            if seconds > self.house.period_s + TOLERANCE:
                detail = f"works {seconds:g} s in a period of {self.house.period_s:g} s"
                yield RULES.fault(4, f"station {at[0]}, period {at[1]}", detail)

    def _open_orders(self) -> Iterator[Fault]:
        still_open: Counter[tuple[str, int]] = Counter()
        for picks in self.picks_of.values():
            periods = [pick.period for pick in picks]
            still_open.update((picks[0].station, t) for t in range(min(periods), max(periods)))
        for (station, period), orders in sorted(still_open.items()):
            if orders > (limit := self.instance.stations[station].open_orders):
                detail = f"{orders} orders are open, and the limit is {limit}"
                yield RULES.fault(5, f"station {station}, period {period}", detail)

    def _traffic(self) -> Iterator[Fault]:
        if (limit := self.house.intersection_capacity) is None:
            return
        loads = loads_of(self.instance, self.moves)
        too_high = loads.pods > limit + TOLERANCE
        for slot, corner, load in zip(*(column[too_high] for column in loads), strict=True):
            x, y = self.streets.position(corner)
            where = f"intersection ({x:g}, {y:g}), slot {slot}"
            yield RULES.fault(6, where, f"carries {load:.7g} pods, and the limit is {limit:g}")

    def _fleet(self) -> Iterator[Fault]:
        if (limit := self.house.robots) is None:
            return
        away: Counter[int] = Counter()
        for legs in self.journeys.values():
            periods: set[int] = set()
            for move, arrival, since in self._with_previous_arrival(legs):
                first = since if self._is_visit(move) else move.period
                # No pod leaves after the horizon, so later periods are no busier than its last.
                periods.update(range(first, min(arrival, self.house.periods) + 1))
            away.update(periods)
        for period, pods in sorted(away.items()):
            if pods > limit:
                yield RULES.fault(
                    7, f"period {period}", f"{pods} pods are away, with {limit} robots"
                )

    def _queues(self) -> Iterator[Fault]:
        waiting: Counter[tuple[str, int]] = Counter()
        for legs in self.journeys.values():
            for move, _, since in self._with_previous_arrival(legs):
                if self._is_visit(move):
                    waiting.update((move.origin, period) for period in range(since, move.period))
        for (station, period), pods in sorted(waiting.items()):
            limit = self.instance.stations[station].queue_places
            if limit is not None and pods > limit:
                detail = f"{pods} pods wait, in {limit} queue places"
                yield RULES.fault(7, f"station {station}, period {period}", detail)

    def _storage(self) -> Iterator[Fault]:
        if not self.house.flexible_storage:
            return
        for (x, y), period, pods, places in overfills(self.instance, self.moves):
            detail = f"{pods} pods are stored, and the limit is {places}"
            yield RULES.fault(8, f"location ({x:g}, {y:g}), period {period}", detail)

    def _is_visit(self, move: Move) -> bool:
        return move.origin in self.instance.stations

    def _spot(self, pod: str, place: str) -> str | Point:
        """The same for all names of a storage location."""
        return place if place in self.instance.stations else self.instance.point_of(pod, place)

    def _nonsense_in_pick(self, pick: Pick) -> str | None:
        if pick.order not in self.instance.orders:
            return "there is no such order"
        if pick.pod not in self.instance.pods:
            return f"there is no pod {pick.pod}"
        if pick.station not in self.instance.stations:
            return f"there is no station {pick.station}"
        if not 1 <= pick.period <= self.house.periods:
            return f"picks happen in periods 1 to {self.house.periods}"
        if pick.quantity < 1:
            return f"a pick is at least one unit, not {pick.quantity}"
        return None

    @staticmethod
    def _with_previous_arrival(legs: list[_Leg]) -> Iterator[tuple[Move, int, int]]:
        since = 0
        for move, arrival in legs:
            yield move, arrival, since
            since = arrival
