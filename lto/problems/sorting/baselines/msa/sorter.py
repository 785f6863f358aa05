"""`lto.Sorter`: the online methods, for a program that runs a real sorter."""

import heapq
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Literal, NamedTuple

import numpy as np
from pydantic import Field, with_config

from lto.arrays import ints
from lto.errors import InputError
from lto.files.documents import STRICT, validate
from lto.files.tables.column import quoted
from lto.keys import Count, PositiveCount, Scenarios
from lto.problems.sorting.baselines.dec import compile_kernels
from lto.problems.sorting.baselines.msa.decisions import VOTING_METHODS, OnlinePolicy
from lto.problems.sorting.baselines.msa.scenarios import DEFAULT_SCENARIOS
from lto.problems.sorting.indexed import Setup
from lto.problems.sorting.instance import wanted_by
from lto.problems.sorting.limits import LONGEST_TRIP, MOST_ROBOTS, refuse_too_large
from lto.problems.sorting.plan import Delivery


@with_config(STRICT)
@dataclass(frozen=True)
class _Arguments:
    """The values that `Sorter` accepts."""

    orders: dict[str, dict[str, Count]]
    points: dict[str, Annotated[PositiveCount, Field(le=LONGEST_TRIP)]]
    robots: Annotated[PositiveCount, Field(le=MOST_ROBOTS)]
    method: Literal["msa", "msa-single", "rule", "rnd"]
    scenarios: Scenarios
    seed: Count


class _Return(NamedTuple):
    """The `slot` in which a `robot` is back at the station."""

    slot: int
    robot: int


class Sorter:
    """Decides where each piece of a wave goes, at the moment that it reaches the loading station.

    Robots carry pieces from the station to collection points. An order holds one point from its
    first piece to its last. Time passes in slots, and at most one piece leaves in each. The aim
    is that the last piece leaves early.

    Make a `Sorter` for each wave, and call `place` once for each piece. Unlike `lto.solve`, it
    is never told more of the sequence than `place` shows it.

    Parameters
    ----------
    orders
        Pieces wanted, by the id of the order and then by SKU.
    points
        By the id of each collection point: the slots that a robot takes to get there and back.
    robots
        How many there are. Each piece goes to the first that is back.
    method
        ``"msa"`` shuffles the pieces that are out of sight into several scenarios, and plans each.
        They vote on the piece's order, and then on that order's point. ``"msa-single"`` votes on
        both at once. ``"rule"`` looks at no other piece: it picks the largest order that wants
        this one, prefers those that have begun, and takes the nearest free point. ``"rnd"`` is
        that rule with chance in place of size.
    scenarios
        How many vote in each step of ``"msa"``. The one step of ``"msa-single"`` gets twice as
        many. A decision takes time in proportion.
    seed
        Equal seeds and equal calls give equal decisions.

    Raises
    ------
    InputError
        If an argument is invalid, or the wave is too large.

    Examples
    --------
    >>> orders = {"O1": {"cup": 1, "jug": 1}, "O2": {"cup": 1}}
    >>> sorter = Sorter(orders, points={"near": 2, "far": 5}, robots=1, method="rule")
    >>> sorter.place("jug", upcoming=["cup", "cup"])
    Delivery(piece=1, order='O1', point='near', robot=1, slot=1)
    >>> sorter.place("cup", upcoming=["cup"])
    Delivery(piece=2, order='O1', point='near', robot=1, slot=3)
    """

    def __init__(
        self,
        orders: Mapping[str, Mapping[str, int]],
        points: Mapping[str, int],
        robots: int,
        *,
        method: str = "msa",
        scenarios: int = DEFAULT_SCENARIOS,
        seed: int = 0,
    ) -> None:
        given = {
            "orders": orders,
            "points": points,
            "robots": robots,
            "method": method,
            "scenarios": scenarios,
            "seed": seed,
        }
        valid = validate(_Arguments, given)
        refuse_too_large(valid.orders)

        self._setup = Setup.of(valid.orders, valid.points, valid.robots)
        self._policy = OnlinePolicy(self._setup, method, np.random.default_rng(valid.seed))
        self._scenarios = valid.scenarios
        self._lacking = wanted_by(valid.orders)

        self._pieces_placed = 0
        self._last_slot = 0
        # A heap, with the first robot to be back at the front.
        self._returns = [_Return(slot=0, robot=robot) for robot in range(1, self._setup.robots + 1)]

        if method in VOTING_METHODS:
            compile_kernels()

    def place(self, sku: str, upcoming: Sequence[str] = ()) -> Delivery:
        """Decide on the next piece, for good.

        Parameters
        ----------
        sku
            That of the piece at the station.
        upcoming
            The SKUs that can be seen behind it, in the sequence of arrival.

        Returns
        -------
        The `piece`, `order`, `point`, `robot` and `slot`, as in a row of ``deliveries.csv``.
        Pieces, robots and slots count from 1.

        Raises
        ------
        InputError
            If no order lacks one of these pieces, or this one needs a point and none is free.
            The piece then stays at the station.
        """
        setup = self._setup
        in_sight = [sku, *upcoming]
        self._refuse_unwanted(in_sight)
        lookahead = ints([setup.sku_numbers[seen] for seen in in_sight])

        decision = self._policy.choose(lookahead, self._scenarios)
        order = self._policy.commit(decision)
        self._lacking[sku] -= 1
        self._pieces_placed += 1
        robot = self._send_robot(setup.point_trips.item(decision.point))

        return Delivery(
            piece=self._pieces_placed,
            order=setup.order_ids[order],
            point=setup.point_ids[decision.point],
            robot=robot,
            slot=self._last_slot,
        )

    def _refuse_unwanted(self, in_sight: list[str]) -> None:
        for sku, count in Counter(in_sight).items():
            if count > self._lacking[sku]:
                lack = f"the orders lack {self._lacking[sku]}"
                raise InputError(
                    f"{count} pieces of SKU {quoted(str(sku))} are in sight, but {lack}"
                )

    def _send_robot(self, trip: int) -> int:
        """Wait for the first robot that is back, send it on a trip, and return its number."""
        first = self._returns[0]
        self._last_slot = max(self._last_slot + 1, first.slot)
        heapq.heapreplace(self._returns, _Return(slot=self._last_slot + trip, robot=first.robot))
        return first.robot
