"""The shapes of a neighbourhood: the sizes that appendix C.2 of the paper varies."""

from dataclasses import dataclass

from lto.lsns.shapes import Extent, Quota, Shapes


@dataclass(frozen=True)
class Shape:
    """A neighbourhood's usual size, which the search scales to what CP-SAT can solve.

    Attributes
    ----------
    stations, periods
        The size of the block.
    orders, pods
        How many may join those that the block has already.
    retimes
        Whether a pod that visits a station of the block may visit it in other periods instead.
    slots_per_pod
        Among how many of the block's slots each pod may choose for new visits.
    guests
        How many small orders that are served elsewhere may move into the block.
    """

    stations: Extent
    periods: Extent
    orders: Quota
    pods: Quota
    retimes: bool
    slots_per_pod: Extent
    guests: Quota


SHAPES = Shapes(
    named={
        # Keeping the pods' periods makes a long block cheap, and it has room for large orders.
        "long": Shape(
            stations=1, periods=6, orders=10, pods=12, retimes=False, slots_per_pod=2, guests=4
        ),
        "short": Shape(
            stations=1, periods=3, orders=6, pods=7, retimes=True, slots_per_pod=2, guests=2
        ),
        "wide": Shape(
            stations=2, periods=3, orders=7, pods=8, retimes=False, slots_per_pod=2, guests=4
        ),
    },
    turns=("short", "long", "short", "wide"),
)
