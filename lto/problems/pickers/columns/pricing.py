"""The pricing problems of sections 5.4 to 5.6."""

from collections.abc import Iterator
from itertools import chain, islice, product

import numpy as np

from lto.arrays import Floats, Ints, ints, totals
from lto.problems.pickers.columns.labels import Options, Prices, cheapest
from lto.problems.pickers.columns.master import Master, Route
from lto.problems.pickers.indexed import Batch, Ways
from lto.problems.pickers.instance import TICKS_PER_S

ROUTES, OPTIONS_PER_ORDER, TOLERANCE = 5, 8, 1e-4

Takes = list[tuple[int, int]]  # Bins, and their units.


class Pricing:
    def __init__(self, batch: Batch, master: Master) -> None:
        self._batch, self._master, self._orders = batch, master, _ways_to_fill_orders(batch)
        racks, ones = np.arange(batch.racks), np.ones((batch.racks, 1), np.int64)
        longest = ints([2 + 3 * batch.racks // batch.pickers])
        self._racks = Options(
            racks, racks[:, None], racks[:, None], ones, ones, longest, ones[:, 0]
        )

    def robot_routes(self, robot: int, unlinked: Floats) -> Iterator[Route]:
        """`unlinked` is the price of each rack without rows: infinite, or what a picker charges."""
        batch, duals, options = self._batch, self._master.duals, self._orders
        racks = self._by_rack("needed") - self._by_rack("served", robot)
        stock = np.array([duals["stock", k] for k in range(len(batch.bins))])
        prizes = np.array([duals["order", order] for order in options.item.tolist()])
        prizes += (options.units * stock[options.bins]).sum(axis=1)
        prizes[np.isinf(unlinked[options.racks]).any(axis=1)] = -np.inf
        tick = -duals["finish", robot] / TICKS_PER_S
        handling = batch.handling * (tick - duals["work",] / batch.pickers / TICKS_PER_S)
        travel = self._travel(batch.drives, robot, tick)
        prices = Prices(*travel, racks + np.nan_to_num(unlinked, posinf=0), handling, -prizes)
        for cost, path in cheapest(options, prices, ROUTES):
            if cost < duals["robot", robot] - TOLERANCE:
                bins = options.bins[path].ravel()
                units = totals(bins, options.units[path].ravel(), len(batch.bins))
                takes = tuple((taken, int(units[taken])) for taken in np.unique(bins).tolist())
                orders = tuple(sorted(options.item[path].tolist()))
                yield Route(True, robot, _distinct(options.racks[path]), orders, takes)

    def picker_routes(self, picker: int) -> Iterator[Route]:
        batch, (tick, handling) = self._batch, self._picker_prices(picker)
        served = sum(self._by_rack("served", robot) for robot in range(batch.robots))
        is_open = batch.may_serve[picker] & np.isin(self._racks.item, list(self._master.linked))
        racks = served - self._by_rack("post") - self._by_rack("needed")
        travel = self._travel(batch.walks, picker, tick)
        prices = Prices(*travel, racks, handling, np.where(is_open, 0, np.inf))
        for cost, path in cheapest(self._racks, prices, ROUTES):
            if cost < self._master.duals["picker", picker] - TOLERANCE:
                yield Route(False, picker, _distinct(path))

    def detours(self) -> dict[int, tuple[float, Route]]:
        """For each unlinked rack, its cheapest place in a picker's route, and that route."""
        batch, weights, found = self._batch, self._master.weights, dict[int, tuple[float, Route]]()
        in_use = (route for route, weight in weights.items() if weight > TOLERANCE)
        for route in (it for it in in_use if not it.is_robot):
            (tick, handling), own = self._picker_prices(route.owner), route.racks
            there = np.vstack((batch.walks.first[route.owner], batch.walks.between[list(own)]))
            onwards = np.vstack((batch.walks.between[list(own)], batch.to_packing))
            direct = [*there[range(len(own)), list(own)], batch.to_packing[own[-1]] if own else 0]
            extra = there + onwards - ints(direct)[:, None]
            for rack in {
                *np.flatnonzero(batch.may_serve[route.owner]).tolist()
            } - self._master.linked:
                at = int(extra[:, rack].argmin())
                longer = Route(False, route.owner, (*own[:at], rack, *own[at:]))
                offer = tick * extra[at, rack] + handling, longer
                found[rack] = min(offer, found.get(rack, offer))
        return found

    def _travel(self, ways: Ways, owner: int, tick: float) -> tuple[Floats, Floats, Floats]:
        legs = ways.first[owner], ways.between, self._batch.to_packing
        first, between, last = (np.asarray(tick * ticks) for ticks in legs)
        return first, between, last

    def _picker_prices(self, picker: int) -> tuple[float, float]:
        """Of a tick of travel, and of a rack's least handling."""
        own, shared = self._master.duals["round", picker], self._master.duals["work",]
        second = -(own + shared / self._batch.pickers)
        return second / TICKS_PER_S, -own * self._batch.handling / TICKS_PER_S

    def _by_rack(self, name: str, *more: int) -> Floats:
        return np.array(
            [self._master.duals[name, rack, *more] for rack in range(self._batch.racks)]
        )


def _distinct(racks: Ints) -> tuple[int, ...]:
    return tuple(dict.fromkeys(racks.ravel().tolist()))


def _ways_to_fill_orders(batch: Batch) -> Options:
    ways = list[tuple[int, Takes]]()
    for order, lines in enumerate(batch.orders):
        choices = product(*(_ways_to_fill(batch, *line) for line in lines.items()))
        ways += ((order, list(chain(*it))) for it in islice(choices, OPTIONS_PER_ORDER))
    longest, orders = max(len(takes) for _, takes in ways), ints([order for order, _ in ways])
    padded = ints([[*takes, *[(takes[0][0], 0)] * (longest - len(takes))] for _, takes in ways])
    bins, stock = padded[..., 0], ints([it.units for it in batch.bins])
    return Options(
        orders,
        batch.bin_rack[bins],
        bins,
        padded[..., 1],
        batch.loads[orders],
        batch.capacity,
        stock,
    )


def _ways_to_fill(batch: Batch, sku: int, units: int) -> Iterator[Takes]:
    """From each bin, and then from those after it."""
    bins = batch.bins_of[sku]
    for first in range(min(len(bins), OPTIONS_PER_ORDER)):
        takes, left = Takes(), units
        for taken in (*bins[first:], *bins[:first]):
            if left:
                takes.append((taken, min(left, batch.bins[taken].units)))
                left -= takes[-1][1]
        yield takes
