"""How large a file may be. Each limit is checked before the memory for it is spent.

In every check, `place` is the file or sheet that the message names.
"""

from pathlib import Path

from lto.errors import InputError

MOST_ROWS = 5_000_000
MOST_COLUMNS = 16_384
MOST_UNPACKED_BYTES = 1_000_000_000
MOST_LINE_BYTES = 1_000_000

# Tables shrink 3 to 30 times. A large one that shrank far more holds filler.
_HIGHEST_COMPRESSION_RATIO = 200
_HARMLESS_BYTES = 50_000_000


def check_rows(place: object, count: int, things: str = "rows") -> None:
    """Refuse more than `MOST_ROWS` rows, or other `things` that each take a row's memory."""
    if count > MOST_ROWS:
        raise InputError(f"{place}: it has more than the limit of {MOST_ROWS:,} {things}")


def check_count(place: object, count: int, things: str, fewest: int, most: int) -> None:
    """Refuse a `count` of `things`, such as "stations", that is outside `fewest` to `most`."""
    if not fewest <= count <= most:
        raise InputError(
            f"{place}: it has {count:,} {things}, and {fewest} to {most:,} are allowed"
        )


def check_size(place: object, size: int, limit: int = MOST_UNPACKED_BYTES) -> None:
    """Refuse an unpacked `size` past the `limit`. Both are in bytes."""
    if size > limit:
        raise InputError(f"{place}: its unpacked size is past the limit of {limit:,} bytes")


def most_unpacked_bytes(path: Path) -> int:
    """How large this file may become when it is unpacked, given its size on disk."""
    plausible_bytes = _HARMLESS_BYTES + _HIGHEST_COMPRESSION_RATIO * path.stat().st_size
    return min(MOST_UNPACKED_BYTES, plausible_bytes)
