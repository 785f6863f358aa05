"""The neighbourhoods of a plan of pods, as the shared search in `lto.lsns` asks for them.

A neighbourhood is a block of stations and periods, which the shared search calls its *anchor*, and
some orders and pods from that block's *menu*. This module gives the choices and constraints of the
paper's generation model, (30) to (35). The shared search adds its objective, and solves it.
"""

from collections.abc import Container
from dataclasses import dataclass, replace
from functools import cache
from itertools import product
from typing import Self

import numpy as np

from lto.arrays import Ints, ints, starts_of
from lto.lsns.own_features import Kind
from lto.lsns.space import Anchors, Menu, Repair, Size
from lto.lsns.warming import compile_search
from lto.problems.pods.baselines.greedy import place_greedily
from lto.problems.pods.beam.run import beam_start
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.indexed.sample import sample_instance
from lto.problems.pods.instance import Instance
from lto.problems.pods.lsns import merging, prices
from lto.problems.pods.lsns.blocks import Blocks, Looks, neighbouring_groups
from lto.problems.pods.lsns.catalogue import Catalogue
from lto.problems.pods.lsns.compact.run import CompactRepairer
from lto.problems.pods.lsns.features import BLOCK_FEATURES, MENU_FEATURES
from lto.problems.pods.lsns.offers import OfferLister, Offers, Sample
from lto.problems.pods.lsns.repair import repair
from lto.problems.pods.lsns.shapes import SHAPES, Shape
from lto.problems.pods.lsns.solution import Block, Solution
from lto.problems.pods.lsns.views import BlockView, MenuView
from lto.runtime.effort import REPAIR_WORK, Effort
from lto.runtime.job import Job
from lto.runtime.monitor import Monitor
from lto.runtime.search_settings import DEFAULT_SEARCH, SearchSettings

# The kinds of element on a menu. Each has a quota of its own.
ORDER = 0
POD = 1
# The methods that read no features but those of their model.
_BY_MODEL = ("lto", "enhanced", "hybrid")


@dataclass(frozen=True)
class PodMenu(Menu):
    """A menu with the `offers` that it was made of."""

    offers: Offers


class PodSpace:
    """The neighbourhoods of one instance.

    The search remembers what it has tried by *keys*, which number the orders, then the pods, and
    then the slots, station by station.

    Parameters
    ----------
    rng
        On a large floor, it draws the blocks and the orders among which a selector chooses.
    features
        The names of those to work out. By default, all.

    Attributes
    ----------
    indexed
        The instance.
    first_pod_key, first_slot_key, key_count
        Where the keys of the pods and of the slots begin, and where they end.
    shapes
        How many of the shapes that take turns this warehouse has the stations for.
    looks
        How often each slot has been looked at in vain.
    """

    # Most repairs of a good plan gain nothing.
    usual_gain = 0.05

    def __init__(
        self,
        indexed: IndexedInstance,
        search: SearchSettings = DEFAULT_SEARCH,
        rng: np.random.Generator | None = None,
        features: Container[str] | None = None,
    ) -> None:
        stations = len(indexed.stations)
        self.indexed = indexed
        self.first_pod_key = len(indexed.orders)
        self.first_slot_key = self.first_pod_key + len(indexed.pods)
        self.key_count = self.first_slot_key + stations * (indexed.warehouse.periods + 1)

        self._shapes = _fitting(SHAPES.in_turn(search), stations)
        self.shapes = len(self._shapes)
        # By a block's number of stations: a row for each choice of them.
        self._station_groups = {
            shape.stations: neighbouring_groups(indexed, shape.stations) for shape in self._shapes
        }
        self._rng = rng or np.random.default_rng(0)
        self._features = features
        self.looks = Looks(indexed)
        self._catalogue = Catalogue(indexed)
        self._lister = OfferLister(indexed, self._catalogue.matches, Sample(), self._rng)
        self._repairer = CompactRepairer(indexed, self._catalogue.matches)

    @classmethod
    def for_job(cls, indexed: IndexedInstance, job: Job) -> Self:
        """With a job's settings and seed, and only the features that its method reads."""
        features = job.model.terms if job.method in _BY_MODEL else None
        return cls(indexed, job.search, job.rng, features)

    def kinds(self, instance: Instance) -> dict[str, Kind]:
        """What a user's own feature may have a value for. A slot is a station and a period."""
        indexed = self.indexed
        slots = list(product(indexed.stations, range(indexed.warehouse.periods + 1)))
        return {
            "order": Kind(0, indexed.orders),
            "pod": Kind(self.first_pod_key, indexed.pods),
            "slot": Kind(self.first_slot_key, slots, in_anchors=True),
        }

    def start(self, name: str, monitor: Monitor) -> Solution:
        """The first plan of that `name`: ``beam``, ``greedy`` or ``empty``."""
        if name == "beam":
            return Solution.of(self.indexed, beam_start(self.indexed, monitor, self._rng))
        empty = Solution(self.indexed)
        return place_greedily(empty, monitor) if name == "greedy" else empty

    def objective(self, solution: Solution) -> float:
        """The units picked."""
        return solution.throughput

    def anchors(self, solution: Solution, size: Size) -> Anchors[Block]:
        """The blocks of a size, of which constraint (30) chooses one."""
        shape = self._shapes[size.shape]
        horizon = self.indexed.warehouse.periods
        groups = self._station_groups[shape.stations]
        blocks = Blocks(shape, size.scale, groups, horizon, self._rng)
        view = BlockView(
            solution=solution,
            catalogue=self._catalogue,
            looks=self.looks.counts_for(solution),
            stations=blocks.stations,
            periods=blocks.periods,
        )

        paid = prices.VISIT * solution.visits + prices.OPEN_PERIOD * solution.open_orders
        slot_values = solution.units - paid / prices.PER_UNIT
        return Anchors(
            describe=lambda: BLOCK_FEATURES.describe(view, self._features),
            places=blocks,
            parts=self.first_slot_key + blocks.slots,
            values=slot_values.ravel()[blocks.slots].sum(axis=1),
        )

    def menu(self, solution: Solution, anchor: Block, size: Size) -> PodMenu:
        """The orders and pods that could join a block, with constraints (31) to (35) on them."""
        self.looks.count(anchor)
        offers = self._lister.offers_for(solution, anchor)
        orders = np.flatnonzero(offers.order_units)
        pods = np.unique(offers.pod)
        view = MenuView(
            solution=solution,
            block=anchor,
            catalogue=self._catalogue,
            offers=offers,
            orders=orders,
            pods=pods,
        )

        # (31) and (32): so many more orders and pods. They grow more slowly than the periods do.
        shape = self._shapes[size.shape]
        quotas = np.rint(np.multiply((shape.orders, shape.pods), size.scale**0.5))

        # (33): each line of a new order is a need, and the pods that hold its SKU are its options.
        is_for_new_order = ~offers.planned[offers.order]
        lines, option_counts = np.unique(offers.line[is_for_new_order], return_counts=True)
        order_of_need = np.searchsorted(orders, self.indexed.demand.line_order[lines])
        need_counts = np.bincount(order_of_need, minlength=len(orders) + len(pods))
        options = len(orders) + view.offer_pods[is_for_new_order]

        # (34) and (35): the orders and pods that the block has already come with it.
        required = np.concatenate((offers.planned[orders], offers.visiting[pods]))

        return PodMenu(
            describe=lambda: MENU_FEATURES.describe(view, self._features),
            keys=np.concatenate((orders, self.first_pod_key + pods)),
            kinds=np.repeat([ORDER, POD], [len(orders), len(pods)]),
            required=required,
            quotas=ints(quotas),
            element_needs=starts_of(need_counts),
            need_options=starts_of(option_counts),
            options=options,
            offers=offers,
        )

    def repair(
        self, solution: Solution, anchor: Block, keys: Ints, effort: Effort
    ) -> Repair[Solution]:
        """Plan a block afresh, for the orders and pods that have these keys."""
        is_order = keys < self.first_pod_key
        orders = keys[is_order]
        pods = keys[~is_order] - self.first_pod_key
        if self.indexed.warehouse.flexible_storage:
            return repair(solution, anchor, orders.tolist(), pods.tolist(), effort)
        return self._repairer.repair(solution, anchor, orders, pods, effort)

    def merge(self, current: Solution, base: Solution, repaired: Solution) -> Solution:
        """Both changes to `base` if they go together, or else the one with more units."""
        return merging.merge(current, base, repaired)


def space_of(instance: Instance, search: SearchSettings = DEFAULT_SEARCH) -> PodSpace:
    """The neighbourhoods of an instance, to collect samples from."""
    return PodSpace(IndexedInstance(instance), search)


def _fitting(shapes: list[Shape], stations: int) -> list[Shape]:
    """Those that a warehouse has the stations for. If there are none, all are made narrower."""
    fitting = [shape for shape in shapes if shape.stations <= stations]
    return fitting or [replace(shape, stations=stations) for shape in shapes]


def compile_space(monitor: Monitor) -> None:
    """Ready the kernels of a search, off the `monitor`'s clock."""
    compile_search(monitor, _touch_kernels)


@cache
def _touch_kernels() -> list[object]:
    space = PodSpace(sample_instance())
    empty = Solution(space.indexed)
    size = Size(shape=0, scale=1.0)
    block = space.anchors(empty, size).places[0]
    menu = space.menu(empty, block, size)
    return [menu.features, space.repair(empty, block, menu.keys, Effort(REPAIR_WORK))]
