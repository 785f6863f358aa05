"""How large a wave and a sorter may be."""

from collections.abc import Mapping

from lto.errors import InputError

MOST_ORDERS = 20_000
MOST_PIECES = 200_000
MOST_ROBOTS = 100_000
LONGEST_TRIP = 100_000  # In slots.


def refuse_too_large(orders: Mapping[str, Mapping[str, int]]) -> None:
    """Raise `InputError` if there are too many orders, or they want too many pieces."""
    pieces = sum(sum(lines.values()) for lines in orders.values())
    _refuse_above(MOST_ORDERS, len(orders), "orders")
    _refuse_above(MOST_PIECES, pieces, "pieces")


def _refuse_above(limit: int, count: int, things: str) -> None:
    if count > limit:
        raise InputError(f"the wave has {count:,} {things}, and the limit is {limit:,}")
