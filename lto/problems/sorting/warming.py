"""Compiling the decomposition's kernels, or loading them, before a clock runs."""

from collections.abc import Callable

import numpy as np

from lto.annealing.compiler.kernels import compile_ahead
from lto.arrays import ints
from lto.problems.sorting.baselines.dec import decompose
from lto.problems.sorting.fleet import makespan_of
from lto.problems.sorting.indexed import Floor, IndexedInstance


def warm_up(say: Callable[[str], None] = lambda _: None) -> None:
    def sort_one_piece() -> None:
        indexed = IndexedInstance(Floor({"order": {"sku": 1}}, {"point": 1}, robots=1), ints([0]))
        makespan_of(indexed, decompose(indexed, "dec", np.random.default_rng(0)))

    compile_ahead(sort_one_piece, say)
