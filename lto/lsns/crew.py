"""The threads that repair neighbourhoods, while the search selects the next ones."""

from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from functools import partial
from threading import Event
from typing import TypeVar

T = TypeVar("T")

# With so many repairs under way for each thread, one that is slow doesn't leave the others idle.
REPAIRS_PER_WORKER = 2
_POLL_S = 0.05


class Crew:
    """Takes tasks. This one has no threads, and does each when its result is wanted.

    Attributes
    ----------
    capacity
        How many tasks should be under way.
    halt
        Is set once the results are no longer wanted.
    """

    def __init__(self) -> None:
        self.capacity = 1
        self.halt = Event()

    def begin(self, task: Callable[[], T]) -> Callable[[], T]:
        """Returns a function that waits for the task's result."""
        return task


class _Threads(Crew):
    def __init__(self, pool: ThreadPoolExecutor, workers: int) -> None:
        super().__init__()
        self.capacity = REPAIRS_PER_WORKER * workers
        self._pool = pool

    def begin(self, task: Callable[[], T]) -> Callable[[], T]:
        return partial(_result_of, self._pool.submit(task))


def _result_of(future: Future[T]) -> T:
    """A wait without an end would sleep through a Ctrl-C that comes just as it begins."""
    while not future.done():
        wait([future], _POLL_S)
    return future.result()


@contextmanager
def crew_of(workers: int) -> Iterator[Crew]:
    """A crew for so many cores. Tasks that are under way when the block ends are dropped."""
    if workers == 1:
        yield Crew()
        return

    pool = ThreadPoolExecutor(workers)
    crew = _Threads(pool, workers)
    try:
        yield crew
    finally:
        crew.halt.set()
        pool.shutdown(cancel_futures=True)
