"""Binary heaps of whole numbers, for kernels. The least is at the front of the array."""

from lto.annealing.compiler.kernels import inlined
from lto.arrays import Ints


@inlined
def push(heap: Ints, size: Ints, value: int) -> None:
    """Add `value` to a heap of ``size[0]`` numbers."""
    at = size[0]
    size[0] += 1
    while at and heap[(at - 1) // 2] > value:
        parent = (at - 1) // 2
        heap[at] = heap[parent]
        at = parent
    heap[at] = value


@inlined
def pop(heap: Ints, size: Ints) -> int:
    """Take the least number out of a heap of ``size[0]`` numbers, and return it."""
    least = heap[0]
    size[0] -= 1
    replace_least(heap, size[0], heap[size[0]])
    return int(least)


@inlined
def replace_least(heap: Ints, size: int, value: int) -> None:
    """Put `value` in place of the least number, in a heap of `size` numbers."""
    at = 0
    child = 1
    while child < size:
        # Go to the lesser child. Adding the comparison spares a branch that is hard to predict.
        child += child + 1 < size and heap[child + 1] < heap[child]
        if heap[child] >= value:
            break
        heap[at] = heap[child]
        at = child
        child = 2 * child + 1
    heap[at] = value
