"""Binary heaps of whole numbers, for kernels. The least is at the front."""

from lto.annealing.compiler.kernels import inlined
from lto.arrays import Ints


@inlined
def push(heap: Ints, size: Ints, value: int) -> None:
    at = size[0]
    size[0] += 1
    while at and heap[(at - 1) // 2] > value:
        heap[at], at = heap[(at - 1) // 2], (at - 1) // 2
    heap[at] = value


@inlined
def pop(heap: Ints, size: Ints) -> int:
    least = heap[0]
    size[0] -= 1
    replace_least(heap, size[0], heap[size[0]])
    return int(least)


@inlined
def replace_least(heap: Ints, size: int, value: int) -> None:
    at, child = 0, 1
    while child < size:
        child += child + 1 < size and heap[child + 1] < heap[child]
        if heap[child] >= value:
            break
        heap[at], at, child = heap[child], child, 2 * child + 1
    heap[at] = value
