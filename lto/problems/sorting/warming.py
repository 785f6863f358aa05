"""Compiling the decomposition's kernels, or loading them, before a clock runs."""

from collections.abc import Callable

import numpy as np

from lto.arrays import ints
from lto.problems.sorting.decomposition import decompose
from lto.problems.sorting.fleet import makespan_of
from lto.problems.sorting.layout import Floor, Layout
from lto.search.kernels import compile_ahead


def warm_up(say: Callable[[str], None] = lambda _: None) -> None:
    def sort_one_piece() -> None:
        layout = Layout(Floor({"order": {"sku": 1}}, {"point": 1}, robots=1), ints([0]))
        makespan_of(layout, decompose(layout, "dec", np.random.default_rng(0)))

    compile_ahead(sort_one_piece, say)
