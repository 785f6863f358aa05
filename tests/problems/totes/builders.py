"""Tiny tote warehouses, and their optima by brute force."""

import random
from functools import cache
from itertools import product

import lto
from lto.problems.geometry import Point
from lto.problems.totes.instance import Instance, Station, Tote, Warehouse

SETTINGS = {"capacity": 8, "speed_m_s": 1, "level_s": 0, "transfer_s": 0, "conveyor_s": 4}
GATES = {"inlet_m": (0, 0), "outlet_m": (0, 0), "cross_aisles_x_m": (0,)}


def racks(totes, orders, robots=((0, 0),), stations=((2, 4, 8),), **settings):
    """Totes are letters, and an order is a string of them."""
    return Instance(
        Warehouse(**SETTINGS | GATES | settings),
        {f"W{k}": Station(*it) for k, it in enumerate(stations, 1)},
        {name: Tote(*it) for name, it in zip("ABCDEFGHIJ", totes, strict=False)},
        {f"R{k}": Point(*it) for k, it in enumerate(robots, 1)},
        {f"O{k}": tuple(it) for k, it in enumerate(orders, 1)},
    )


def random_racks(seed, totes=2, orders=2, shared=False):
    rng = random.Random(seed)
    places = [(rng.randint(0, 20), 3 * rng.randint(0, 2)) for _ in range(totes + 2)]
    owners = [k % orders for k in range(totes)]
    wanted = [{"ABCDEFGHIJ"[t] for t in range(totes) if owners[t] == k} for k in range(orders)]
    for own in wanted if shared else ():
        own.add(rng.choice("ABCDEFGHIJ"[:totes]))
    return racks(
        [(*place, rng.randint(1, 3), rng.randint(1, 12)) for place in places[:totes]],
        map(sorted, wanted),
        places[totes + rng.randint(0, 1) :],
        [(at, rng.randint(1, 2) + shared, rng.randint(1, 2)) for at in (1, 4)[rng.randint(0, 1) :]],
        capacity=rng.randint(1, 3),
        level_s=rng.randint(0, 2),
        transfer_s=rng.randint(0, 2),
        outlet_m=(0, 3 * rng.randint(0, 1)),
        cross_aisles_x_m=(0, 15),
    )


def solve(instance, method, **options):
    iterations = {"anneal": 100_000, "rmha": 10_000, "exact": 500}.get(method, 6)
    return lto.solve(instance, method=method, **{"workers": 1, "iterations": iterations} | options)


def optimum(instance):
    """For orders that share no tote: every sequence of all stops and picks, each made at once."""
    choices = product(instance.stations, repeat=len(instance.orders))
    return min(_best_for(instance, dict(zip(instance.orders, it, strict=True))) for it in choices)


def _best_for(instance, station_of):
    house, names, stations = instance.warehouse, list(instance.wanted), list(instance.stations)
    orders = [instance.wanted[name][0] for name in names]

    def has_room(totes, station, order):
        stages = {
            o: {it[0] > 2 for it, own in zip(totes, orders, strict=True) if own == o}
            for o in orders
        }
        others = [o for o in stages if o != order and station_of[o] == station]
        return sum(len(stages[o]) == 2 for o in others) < instance.stations[station].open_orders

    @cache
    def best(totes, robots, free):
        """A tote is its stage, its robot and its time. A robot is its place and its time."""
        if all(stage == 5 for stage, *_ in totes):
            return max(now for _, now in robots)
        return min(
            (best(*it) for k in range(len(names)) for it in steps(k, totes, robots, free)),
            default=10**9,
        )

    def steps(k, totes, robots, free):
        (stage, carrier, since), tote = totes[k], instance.totes[names[k]]
        if stage == 2 and has_room(totes, station := station_of[orders[k]], orders[k]):
            at, along = stations.index(station), instance.stations[station].from_inlet_s
            end = max(since + along, free[at]) + tote.pick_s
            ready = (3, None, end + house.conveyor_s - along)
            yield _with(totes, k, ready), robots, _with(free, at, end)
        for robot, (place, now) in enumerate(robots):
            has_space = sum(it[1] == robot for it in totes) < house.capacity
            if has_space if stage in (0, 3) else carrier == robot:
                gates = {1: Point(*house.inlet_m), 3: Point(*house.outlet_m)}
                target = gates.get(stage, tote.point)
                start = max(now + house.driving_s(place, target), since)
                end = start + (house.transfer_s if stage in gates else tote.level * house.level_s)
                after = (stage + 1, robot if stage in (0, 3) else None, end * (stage == 1))
                yield _with(totes, k, after), _with(robots, robot, (target, end)), free

    starts = tuple((point, 0) for point in instance.robots.values())
    return best(((0, None, 0),) * len(names), starts, (0,) * len(stations))


def _with(values, index, value):
    return (*values[:index], value, *values[index + 1 :])
