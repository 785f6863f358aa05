"""Notes: the progress and warnings that a command prints to stderr. Results go to stdout."""

import re
import sys
from contextlib import suppress

# All but the line break.
_CONTROL_CHARACTER = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def note(message: str) -> None:
    """Print a line to stderr, in one write, so that parallel jobs don't mix their lines."""
    # Progress that cannot be shown, as when its log is on a full disk, must not end a search.
    with suppress(OSError):
        print(f"{printable(message)}\n", end="", file=sys.stderr, flush=True)


def printable(text: object) -> str:
    """Spell out control characters, which users' ids may hold, so that no terminal obeys them."""
    return _CONTROL_CHARACTER.sub(lambda found: repr(found[0]).strip("'"), str(text))
