"""The online methods, for a program that runs a sorter."""

import heapq
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np
from pydantic import Field, with_config

from lto.arrays import Ints, ints
from lto.errors import InputError
from lto.files.documents import STRICT, validate
from lto.files.tables.column import quoted
from lto.keys import Count, PositiveCount, Scenarios
from lto.problems.sorting.indexed import Floor
from lto.problems.sorting.instance import LONGEST_TRIP, MOST_ROBOTS, refuse_too_large, wanted_by
from lto.problems.sorting.online.decisions import Decisions
from lto.problems.sorting.online.scenarios import SCENARIOS
from lto.problems.sorting.plan import Delivery
from lto.problems.sorting.warming import warm_up


@with_config(STRICT)
@dataclass(frozen=True)
class _Setup:
    orders: dict[str, dict[str, Count]]
    points: dict[str, Annotated[PositiveCount, Field(le=LONGEST_TRIP)]]
    robots: Annotated[PositiveCount, Field(le=MOST_ROBOTS)]
    method: Literal["msa", "msa-single", "rule", "rnd"]
    scenarios: Scenarios
    seed: Count


class Sorter:
    """Sorts a wave online. It is never told more of the sequence than `place` is given.

    Parameters
    ----------
    orders
        Pieces wanted, by order and then SKU.
    points
        Each collection point's round trip, in slots, by id.
    robots
    method
        ``"msa"``, ``"msa-single"``, ``"rule"`` or ``"rnd"``.
    scenarios
        For each of the two steps of ``"msa"``. A single step gets twice as many.
    seed
    """

    def __init__(
        self,
        orders: Mapping[str, Mapping[str, int]],
        points: Mapping[str, int],
        robots: int,
        *,
        method: str = "msa",
        scenarios: int = SCENARIOS,
        seed: int = 0,
    ) -> None:
        given = {"orders": orders, "points": points, "robots": robots, "method": method}
        setup = validate(_Setup, given | {"scenarios": scenarios, "seed": seed})
        refuse_too_large(setup.orders)
        self._floor = Floor(setup.orders, setup.points, setup.robots)
        self._decisions = Decisions(self._floor, method, np.random.default_rng(setup.seed))
        self._scenarios, self._wanted = setup.scenarios, wanted_by(setup.orders)
        self._returns = [(0, robot) for robot in range(1, self._floor.robots + 1)]
        self._piece = self._slot = 0
        if method.startswith("msa"):
            warm_up()

    def place(self, sku: str, upcoming: Sequence[str] = ()) -> Delivery:
        """Decide on the next piece, given the SKUs that can be seen behind it.

        Returns
        -------
        The `piece`, `order`, `point`, `robot` and `slot`, as in a row of ``deliveries.csv``.

        Raises
        ------
        InputError
            If no order lacks one of these pieces, or this one needs a point and none is free.
            The piece then stays at the station.
        """
        line, point = self._decisions.choose(self._in_sight([sku, *upcoming]), self._scenarios)
        order = self._decisions.commit(line, point)
        self._wanted[sku] -= 1
        back, robot = self._returns[0]
        self._piece, self._slot = self._piece + 1, max(self._slot + 1, back)
        heapq.heapreplace(self._returns, (self._slot + self._floor.trips.item(point), robot))
        names = self._floor.orders[order], self._floor.points[point]
        return Delivery(self._piece, *names, robot, self._slot)

    def _in_sight(self, skus: list[str]) -> Ints:
        for sku, count in Counter(skus).items():
            if count > self._wanted[sku]:
                lack = f"the orders lack {self._wanted[sku]}"
                raise InputError(
                    f"{count} pieces of SKU {quoted(str(sku))} are in sight, but {lack}"
                )
        return ints([self._floor.skus[sku] for sku in skus])
