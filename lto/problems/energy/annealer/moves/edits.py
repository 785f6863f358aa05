"""The smallest changes to a picking. Each keeps the state's counts right, and can be undone."""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.journal import add, put
from lto.annealing.ragged import row_length, row_range
from lto.arrays import NONE
from lto.problems.energy.annealer.journalled_sets import insert, remove
from lto.problems.energy.annealer.state import Chain, sku_at


@kernel
def assign_order(chain: Chain, order: int, station: int) -> None:
    """Give an unassigned order a station."""
    _count_order(chain, order, station, 1)
    put(chain.journal, chain.state.order_station, order, station)
    remove(chain.journal, chain.state.unassigned_orders, order)


@kernel
def unassign_order(chain: Chain, order: int) -> None:
    """Take an order off its station."""
    _count_order(chain, order, chain.state.order_station[order], -1)
    put(chain.journal, chain.state.order_station, order, NONE)
    insert(chain.journal, chain.state.unassigned_orders, order)


@kernel
def add_visit(chain: Chain, pod: int, station: int) -> None:
    """Send an idle pod to a station."""
    _count_pod(chain, pod, station, 1)
    put(chain.journal, chain.state.pod_station, pod, station)
    insert(chain.journal, chain.state.visiting_pods, pod)


@kernel
def cancel_visit(chain: Chain, pod: int) -> None:
    """Leave a visiting pod in its slot. The orders at its station stay, even if they need it."""
    _count_pod(chain, pod, chain.state.pod_station[pod], -1)
    put(chain.journal, chain.state.pod_station, pod, NONE)
    remove(chain.journal, chain.state.visiting_pods, pod)


@kernel
def cancel_visit_and_its_orders(chain: Chain, pod: int) -> None:
    """Cancel a pod's visit, and unassign the orders that can't do without it."""
    constants = chain.constants
    state = chain.state
    station = state.pod_station[pod]
    cancel_visit(chain, pod)

    for at in row_range(constants.pod_skus, pod):
        sku = constants.pod_skus.items[at]
        here = sku_at(chain, sku, station)
        if state.need[here] and not state.supply[here]:
            for line in row_range(constants.sku_orders, sku):
                order = constants.sku_orders.items[line]
                if state.order_station[order] == station:
                    unassign_order(chain, order)


@kernel
def cancel_needless_visits(chain: Chain) -> None:
    """Cancel each visit that its station's orders can do without."""
    visiting_pods = chain.state.visiting_pods
    for at in range(visiting_pods.size[0] - 1, -1, -1):
        pod = visiting_pods.items[at]
        if not _is_needed(chain, pod):
            cancel_visit(chain, pod)


@inlined
def _is_needed(chain: Chain, pod: int) -> bool:
    """Whether a visiting pod is the only one to bring some SKU that its station needs."""
    pod_skus = chain.constants.pod_skus
    state = chain.state
    for at in row_range(pod_skus, pod):
        here = sku_at(chain, pod_skus.items[at], state.pod_station[pod])
        if state.need[here] and state.supply[here] == 1:
            return True
    return False


@inlined
def _count_order(chain: Chain, order: int, station: int, sign: int) -> None:
    """Add an order to a station's counts if `sign` is 1, or take it out if -1."""
    journal = chain.journal
    state = chain.state
    order_skus = chain.constants.order_skus
    for at in row_range(order_skus, order):
        add(journal, state.need, sku_at(chain, order_skus.items[at], station), sign)
    add(journal, state.station_orders, station, sign)
    add(journal, state.station_lines, station, sign * row_length(order_skus, order))


@inlined
def _count_pod(chain: Chain, pod: int, station: int, sign: int) -> None:
    """Add a pod to a station's counts and open its slot if `sign` is 1, or the reverse if -1."""
    journal = chain.journal
    state = chain.state
    pod_skus = chain.constants.pod_skus
    for at in row_range(pod_skus, pod):
        add(journal, state.supply, sku_at(chain, pod_skus.items[at], station), sign)
    add(journal, state.slot_is_open, chain.constants.pod_slot[pod], sign)
