"""The decomposition of section 2.2, with the variants of section 5.1 and of appendix C."""

import numpy as np

from lto.arrays import Ints
from lto.problems.sorting.baselines.rule import owners_by_rule
from lto.problems.sorting.indexed import Allocation, IndexedInstance, spreads_of
from lto.problems.sorting.orders_to_points import left_edge, nearest_free
from lto.problems.sorting.pieces_to_orders import Belt, densest_first

# By method: how pieces go to orders, and how orders go to points.
VARIANTS = {
    "dec": ("densest", "densest"),
    "rule": ("rule", "on arrival"),
    "rnd": ("random rule", "on arrival"),
    "heu-rnd": ("densest", "on arrival"),
    "rnd-heu": ("random rule", "densest"),
    "dec-lof": ("largest", "densest"),
    "dec-sof": ("smallest", "densest"),
    "dec-ron": ("random", "densest"),
    "dec-bof": ("balanced", "densest"),
    "dec-le": ("densest", "left edge"),
    "dec-lof-le": ("largest", "left edge"),
}


def decompose(indexed: IndexedInstance, variant: str, rng: np.random.Generator) -> Allocation:
    for_pieces, for_points = VARIANTS[variant]
    owners = _owners(indexed, for_pieces, rng)
    return Allocation(owners, points_for(indexed, owners, for_points))


def points_for(indexed: IndexedInstance, owners: Ints, way: str = "densest") -> Ints:
    sizes = indexed.floor.sizes
    first, last = spreads_of(owners, len(sizes))
    if way == "left edge":
        return left_edge(first, last, sizes)
    turns = np.argsort(first) if way == "on arrival" else densest_first(sizes, last - first + 1)
    return nearest_free(turns, first, last)


def _owners(indexed: IndexedInstance, way: str, rng: np.random.Generator) -> Ints:
    if way in ("rule", "random rule"):
        return owners_by_rule(indexed, rng if way == "random rule" else None)
    belt = Belt.of(indexed.floor.demand, indexed.sequence)
    return belt.share_out(_turns(belt, indexed.floor.sizes, way, rng))


def _turns(belt: Belt, sizes: Ints, way: str, rng: np.random.Generator) -> Ints:
    if way == "densest":
        return densest_first(sizes, belt.tightest_spreads())
    if way == "random":
        return rng.permutation(len(sizes))
    by_size = np.argsort(sizes if way == "smallest" else -sizes, kind="stable")
    if way == "balanced":
        return np.column_stack((by_size, by_size[::-1])).ravel()[: len(sizes)]
    return by_size
