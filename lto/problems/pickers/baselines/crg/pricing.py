"""The pricing problems of sections 5.4 to 5.6, which find routes of negative reduced cost."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lto.arrays import Flags, Floats, Ints, ints, totals
from lto.problems.pickers.baselines.crg import rows
from lto.problems.pickers.baselines.crg.labels import Path, Prices, cheapest_paths
from lto.problems.pickers.baselines.crg.master import Master
from lto.problems.pickers.baselines.crg.options import picker_options, robot_options
from lto.problems.pickers.baselines.crg.routes import BinPick, Route
from lto.problems.pickers.indexed import IndexedInstance, TravelTimes
from lto.problems.pickers.ticks import TICKS_PER_S

# The most routes that one robot or picker gains in a round.
ROUTES_PER_ROUND = 5

# A reduced cost or a weight that is nearer than this to zero counts as zero.
TOLERANCE = 1e-4


class Detour(NamedTuple):
    """A picker's `route` with one more rack, and the `price` of that rack."""

    price: float
    route: Route


class _TimePrices(NamedTuple):
    """What a `tick` of travel and a `pick` cost a robot or a picker."""

    tick: float
    pick: float


class Pricing:
    """Finds routes that would improve the `master`, from the duals of its last optimum."""

    def __init__(self, batch: IndexedInstance, master: Master) -> None:
        self._batch = batch
        self._master = master
        self._robot_options = robot_options(batch)
        self._picker_options = picker_options(batch)

    def robot_routes(self, robot: int, detours: dict[int, Detour]) -> Iterator[Route]:
        """A robot's improving routes: section 5.4, or with `detours` by rack, section 5.6.

        A route only goes to a rack that is not linked if it has a detour, and pays that price.
        """
        batch = self._batch
        duals = self._master.duals
        options = self._robot_options

        is_open = self._is_linked()
        detour_prices = np.zeros(batch.rack_count)
        for rack, detour in detours.items():
            is_open[rack] = True
            detour_prices[rack] = detour.price
        link_prices = self._rack_duals(rows.NEEDED) - self._rack_duals(rows.SERVED, robot)

        order_duals = np.array([duals[rows.ORDER, order] for order in options.item.tolist()])
        stock_duals = np.array([duals[rows.STOCK, bin_] for bin_ in range(len(batch.bins))])
        option_values = order_duals + (options.units * stock_duals[options.bins]).sum(axis=1)

        prices = self._prices(
            batch.drives,
            robot,
            self._robot_time_prices(robot),
            rack_prices=link_prices + detour_prices,
            option_prices=np.where(is_open[options.racks].all(axis=1), -option_values, np.inf),
        )
        for path in cheapest_paths(options, prices, ROUTES_PER_ROUND):
            if path.cost < duals[rows.ROBOT_ROUTE, robot] - TOLERANCE:
                yield self._robot_route(robot, path)

    def picker_routes(self, picker: int) -> Iterator[Route]:
        """A picker's improving routes among the linked racks: section 5.5."""
        batch = self._batch
        served = sum(self._rack_duals(rows.SERVED, robot) for robot in range(batch.robot_count))
        is_open = batch.may_serve[picker] & self._is_linked()

        prices = self._prices(
            batch.walks,
            picker,
            self._picker_time_prices(picker),
            rack_prices=served - self._rack_duals(rows.ONE_PICKER) - self._rack_duals(rows.NEEDED),
            option_prices=np.where(is_open, 0, np.inf),
        )
        for path in cheapest_paths(self._picker_options, prices, ROUTES_PER_ROUND):
            if path.cost < self._master.duals[rows.PICKER_ROUTE, picker] - TOLERANCE:
                yield Route(is_robot=False, owner=picker, racks=_without_repeats(path.options))

    def detours(self) -> dict[int, Detour]:
        """For each rack that is not linked, its cheapest place in a picker's route that is in use.

        This stands in for the pickers' row submodel, whose appendix is missing.
        """
        cheapest: dict[int, Detour] = {}
        for route, weight in self._master.weights.items():
            if not route.is_robot and weight > TOLERANCE:
                for rack, detour in self._detours_from(route).items():
                    cheapest[rack] = min(detour, cheapest.get(rack, detour))
        return cheapest

    def _detours_from(self, route: Route) -> dict[int, Detour]:
        """The same for one picker's route."""
        batch = self._batch
        picker = route.owner
        racks = list(route.racks)
        time_prices = self._picker_time_prices(picker)

        # The route's legs run from the start, through its racks, to packing. By leg and new rack:
        ticks_there = np.vstack((batch.walks.from_start[picker], batch.walks.between[racks]))
        ticks_onwards = np.vstack((batch.walks.between[racks], batch.to_packing))
        leg_ticks = [ticks_there[leg, rack] for leg, rack in enumerate(racks)]
        leg_ticks.append(batch.to_packing[racks[-1]] if racks else 0)
        extra_ticks = ticks_there + ticks_onwards - ints(leg_ticks)[:, None]

        detours = {}
        for rack in np.flatnonzero(batch.may_serve[picker] & ~self._is_linked()).tolist():
            leg = int(extra_ticks[:, rack].argmin())
            detours[rack] = Detour(
                price=time_prices.tick * extra_ticks[leg, rack] + time_prices.pick,
                route=Route(is_robot=False, owner=picker, racks=(*racks[:leg], rack, *racks[leg:])),
            )
        return detours

    def _robot_route(self, robot: int, path: Path) -> Route:
        options = self._robot_options
        bins = options.bins[path.options].ravel()
        units = totals(bins, options.units[path.options].ravel(), len(self._batch.bins))
        picks = [BinPick(bin=bin_, units=int(units[bin_])) for bin_ in np.unique(bins).tolist()]
        return Route(
            is_robot=True,
            owner=robot,
            racks=_without_repeats(options.racks[path.options]),
            orders=tuple(sorted(options.item[path.options].tolist())),
            picks=tuple(picks),
        )

    def _prices(
        self,
        travel: TravelTimes,
        owner: int,
        time_prices: _TimePrices,
        rack_prices: Floats,
        option_prices: Floats,
    ) -> Prices:
        return Prices(
            from_start=time_prices.tick * travel.from_start[owner],
            between=np.asarray(time_prices.tick * travel.between),
            to_packing=np.asarray(time_prices.tick * self._batch.to_packing),
            rack=rack_prices,
            pick=time_prices.pick,
            option=option_prices,
        )

    def _robot_time_prices(self, robot: int) -> _TimePrices:
        """A robot's travel counts towards its finish, and its picks towards the workload too."""
        tick_price = -self._master.duals[rows.ROBOT_FINISH, robot] / TICKS_PER_S
        pick_price = self._batch.handling * (tick_price - self._workload_dual() / TICKS_PER_S)
        return _TimePrices(tick=tick_price, pick=pick_price)

    def _picker_time_prices(self, picker: int) -> _TimePrices:
        """A picker's picks count towards its finish, and its travel towards the workload too."""
        finish_dual = self._master.duals[rows.PICKER_FINISH, picker]
        return _TimePrices(
            tick=-(finish_dual + self._workload_dual()) / TICKS_PER_S,
            pick=-finish_dual * self._batch.handling / TICKS_PER_S,
        )

    def _workload_dual(self) -> float:
        """For a second of work, which all pickers share."""
        return self._master.duals[(rows.WORKLOAD,)] / self._batch.picker_count

    def _rack_duals(self, family: str, *other_subscripts: int) -> Floats:
        """By rack: the dual of its row in a family."""
        duals = self._master.duals
        racks = range(self._batch.rack_count)
        return np.array([duals[family, rack, *other_subscripts] for rack in racks])

    def _is_linked(self) -> Flags:
        """By rack."""
        return np.isin(np.arange(self._batch.rack_count), list(self._master.linked_racks))


def _without_repeats(racks: Ints) -> tuple[int, ...]:
    return tuple(dict.fromkeys(racks.ravel().tolist()))
