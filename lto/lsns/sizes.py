"""Neighbourhoods grow while their repairs are proven in time, and shrink when they are not."""

from itertools import cycle

from lto.lsns.space import Size
from lto.runtime.search_settings import DEFAULT_SEARCH, SearchSettings


class Sizes:
    """Takes a problem's `shapes` in turn, each with a scale of its own."""

    def __init__(self, shapes: int, search: SearchSettings = DEFAULT_SEARCH) -> None:
        self._search = search
        self._scales = [search.first_scale] * shapes
        self._turns = cycle(range(shapes))

    def next(self) -> Size:
        """The size of the next neighbourhood."""
        return self.of(next(self._turns))

    def of(self, shape: int) -> Size:
        """The size that a shape has at present."""
        return Size(shape=shape, scale=self._scales[shape])

    def adapt(self, size: Size, solved_in_time: bool) -> None:
        """Grow or shrink a shape, after a repair of this `size`."""
        search = self._search
        scale = self._scales[size.shape] * (search.growth if solved_in_time else search.shrinkage)
        self._scales[size.shape] = min(search.largest_scale, max(search.smallest_scale, scale))
