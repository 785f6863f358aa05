"""Watching the calls of CP-SAT that a block of code makes.

A space's repair is given nothing but an `Effort`, whose fields are a public promise. So this is how
the search learns what a repair has cost, and how it stops one that runs in another thread.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from threading import Event


@dataclass
class Meter:
    """The `work` of the calls so far, in deterministic seconds. They stop once `halt` is set."""

    work: float = 0.0
    halt: Event = field(default_factory=Event)


_in_force: ContextVar[Meter | None] = ContextVar("cp_sat_meter", default=None)


@contextmanager
def metered(meter: Meter) -> Iterator[None]:
    """Put every call of CP-SAT in the block on a meter."""
    token = _in_force.set(meter)
    try:
        yield
    finally:
        _in_force.reset(token)


def present_meter() -> Meter:
    """That of the `metered` block that this call is in, or else one that nobody reads."""
    return _in_force.get() or Meter()
