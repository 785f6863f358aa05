"""Neighbourhoods grow while they are solved in time, and shrink when they are not."""

from itertools import cycle

from lto.lsns.space import Size

SMALLEST, LARGEST = 0.5, 4.0
GROWTH, SHRINKAGE = 1.05, 0.93


class Sizes:
    """Takes a problem's shapes in turn, each with a scale of its own."""

    def __init__(self, shapes: int) -> None:
        self._scales = [1.0] * shapes
        self._turns = cycle(range(shapes))

    def next(self) -> Size:
        shape = next(self._turns)
        return Size(shape, self._scales[shape])

    def adapt(self, size: Size, solved_in_time: bool) -> None:
        scale = size.scale * (GROWTH if solved_in_time else SHRINKAGE)
        self._scales[size.shape] = min(LARGEST, max(SMALLEST, scale))
