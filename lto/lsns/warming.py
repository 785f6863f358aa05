"""Compiling the search's kernels, or loading them, before the clock runs."""

from collections.abc import Callable
from functools import cache

import numpy as np

from lto.annealing.compiler.kernels import compile_ahead
from lto.learn.model import Model
from lto.lsns.filling import fill_at_random
from lto.lsns.generation import best_choice
from lto.lsns.prediction import menu_weights
from lto.lsns.space import Menu
from lto.runtime.effort import REPAIR_WORK, Effort
from lto.runtime.monitor import Monitor


def compile_search(monitor: Monitor, touch_own_kernels: Callable[[], object] | None = None) -> None:
    """Ready the engine's kernels, and those of a problem that `touch_own_kernels` calls."""

    def touch_kernels() -> None:
        _touch_shared_kernels()
        if touch_own_kernels:
            touch_own_kernels()

    with monitor.paused():
        compile_ahead(touch_kernels, monitor.listener.note)


@cache
def _touch_shared_kernels() -> None:
    menu = Menu.of_kinds(list, (np.arange(2), 1))
    weights = menu_weights(Model(problem="", terms={}), menu)
    fill_at_random(menu, np.random.default_rng(0))
    best_choice(menu, weights, shortlist=2, effort=Effort(REPAIR_WORK))
