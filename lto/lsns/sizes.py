"""Neighbourhoods grow while their repairs are proven in time, and shrink when they are not."""

from itertools import cycle

from lto.lsns.space import Size

# As multiples of a shape's usual size.
SMALLEST = 0.5
LARGEST = 4.0

GROWTH = 1.05
SHRINKAGE = 0.93


class Sizes:
    """Takes a problem's `shapes` in turn, each with a scale of its own."""

    def __init__(self, shapes: int) -> None:
        self._scales = [1.0] * shapes
        self._turns = cycle(range(shapes))

    def next(self) -> Size:
        """The size of the next neighbourhood."""
        shape = next(self._turns)
        return Size(shape=shape, scale=self._scales[shape])

    def adapt(self, size: Size, solved_in_time: bool) -> None:
        """Grow or shrink a shape, after a repair of this `size`."""
        scale = size.scale * (GROWTH if solved_in_time else SHRINKAGE)
        self._scales[size.shape] = min(LARGEST, max(SMALLEST, scale))
