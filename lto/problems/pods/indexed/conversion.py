"""Between a `Plan`, which has ids, and a `Schedule`, which has numbers."""

from lto.problems.pods.indexed.instance import IndexedInstance
from lto.problems.pods.indexed.schedule import IndexedPick, Leg, Schedule, is_station
from lto.problems.pods.plan import Move, Pick, Plan


def to_plan(indexed: IndexedInstance, schedule: Schedule) -> Plan:
    """A schedule with ids, and in the whole instance's periods even if `indexed` is a window."""
    legs = sorted(schedule.legs, key=lambda leg: leg.period)
    picks = sorted(
        schedule.picks, key=lambda pick: (pick.station, pick.period, pick.line, pick.bin)
    )
    return Plan(
        moves=tuple(_to_move(indexed, leg) for leg in legs),
        picks=tuple(_to_pick(indexed, pick) for pick in picks),
    )


def _to_move(indexed: IndexedInstance, leg: Leg) -> Move:
    def name_of(place: int) -> str:
        if is_station(place):
            return indexed.stations[place]
        return indexed.locations.name(leg.pod, place)

    return Move(
        pod=indexed.pods[leg.pod],
        origin=name_of(leg.origin),
        target=name_of(leg.target),
        period=indexed.warehouse.first_period + leg.period,
    )


def _to_pick(indexed: IndexedInstance, pick: IndexedPick) -> Pick:
    demand = indexed.demand
    return Pick(
        order=indexed.orders[demand.line_order[pick.line]],
        sku=indexed.skus[demand.line_sku[pick.line]],
        pod=indexed.pods[demand.bin_pod[pick.bin]],
        station=indexed.stations[pick.station],
        period=indexed.warehouse.first_period + pick.period,
        quantity=pick.units,
    )


def to_schedule(indexed: IndexedInstance, plan: Plan) -> Schedule:
    """A valid plan in numbers. `indexed` has to be its whole instance, and not a window."""
    pods = _numbers_of(indexed.pods)
    skus = _numbers_of(indexed.skus)
    orders = _numbers_of(indexed.orders)
    stations = _numbers_of(indexed.stations)

    def place_of(pod: str, name: str) -> int:
        if name in stations:
            return stations[name]
        return indexed.locations.named(pods[pod], name)

    picks = [
        IndexedPick(
            line=indexed.demand.line_with(orders[pick.order], skus[pick.sku]),
            bin=indexed.demand.bin_with(pods[pick.pod], skus[pick.sku]),
            station=stations[pick.station],
            period=pick.period,
            units=pick.quantity,
        )
        for pick in plan.picks
    ]
    legs = [
        Leg(
            pod=pods[move.pod],
            period=move.period,
            origin=place_of(move.pod, move.origin),
            target=place_of(move.pod, move.target),
        )
        for move in plan.moves
    ]
    return Schedule.of(picks, legs)


def _numbers_of(ids: list[str]) -> dict[str, int]:
    return {name: number for number, name in enumerate(ids)}
