"""The error that a user can mend, and the exit statuses."""

from collections.abc import Iterable
from difflib import get_close_matches

BROKEN_RULE, BAD_INPUT, INTERRUPTED = 1, 2, 130


class InputError(ValueError):
    """A file, setting or argument is wrong. The message says which, and why."""


def unknown(what: str, name: object, known: Iterable[str]) -> InputError:
    """The error for a name outside a known set, with the nearest one as a suggestion."""
    names = list(known)
    close = get_close_matches(str(name), names, n=1)
    advice = f"did you mean {close[0]!r}?" if close else f"choose from {', '.join(names)}"
    return InputError(f"unknown {what} {name!r}; {advice}")
