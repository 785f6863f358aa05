"""Taking a part of a picking apart."""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.ragged import row_length, row_range
from lto.annealing.random_numbers import happens, random_below, random_item, uniform
from lto.arrays import NONE
from lto.problems.energy.annealer.state import (
    Chain,
    call,
    cell_of,
    dismiss,
    seat,
    send_home,
    unseat,
)

MOST_DISMISSED, MOST_UNSEATED = 3, 3


@kernel
def ruin(chain: Chain) -> int:
    """Returns a pod that must not go back to its station at once, as a number for both."""
    kind, barred = uniform(chain.random_state), NONE
    if kind < 0.02:
        _exchange_stations(chain)
    elif kind < 0.5:
        barred = _make_way_for_a_pod(chain)
    elif kind < 0.92:
        for _ in range(
            min(1 + random_below(chain.random_state, MOST_DISMISSED), chain.visitors.size[0])
        ):
            barred = _bar(
                chain,
                chain.visitors.items[random_below(chain.random_state, chain.visitors.size[0])],
            )
    for _ in range(random_below(chain.random_state, MOST_UNSEATED + 1)):
        order = random_below(chain.random_state, len(chain.state.order_station))
        if chain.state.order_station[order] != NONE:
            unseat(chain, order)
    if happens(chain.random_state, 0.5):
        dismiss_idle_pods(chain)
    return barred


@kernel
def dismiss_idle_pods(chain: Chain) -> None:
    for visit in range(chain.visitors.size[0] - 1, -1, -1):
        pod = chain.visitors.items[visit]
        if _is_idle(chain, pod):
            send_home(chain, pod)


@inlined
def _is_idle(chain: Chain, pod: int) -> bool:
    skus, state = chain.facts.pod_skus, chain.state
    for at in row_range(skus, pod):
        here = cell_of(chain, state.pod_station[pod], skus.items[at])
        if state.need[here] and state.supply[here] == 1:
            return False
    return True


@inlined
def _bar(chain: Chain, pod: int) -> int:
    barred = cell_of(chain, chain.state.pod_station[pod], pod)
    dismiss(chain, pod)
    return barred


@inlined
def _make_way_for_a_pod(chain: Chain) -> int:
    """Dismisses visitors whose work some other pod could share."""
    facts, barred = chain.facts, NONE
    sku = facts.order_skus.items[random_below(chain.random_state, len(facts.order_skus.items))]
    newcomer = random_item(chain.random_state, facts.sku_pods, sku)
    rival = random_item(chain.random_state, facts.sku_pods, sku)
    if row_length(facts.pod_skus, rival) > row_length(facts.pod_skus, newcomer):
        newcomer = rival
    for _ in range(2 + random_below(chain.random_state, MOST_DISMISSED)):
        sku = random_item(chain.random_state, facts.pod_skus, newcomer)
        station = chain.state.order_station[random_item(chain.random_state, facts.sku_orders, sku)]
        for at in row_range(facts.sku_pods, sku):
            if station != NONE and chain.state.pod_station[facts.sku_pods.items[at]] == station:
                barred = _bar(chain, facts.sku_pods.items[at])
                break
    return barred


@inlined
def _exchange_stations(chain: Chain) -> None:
    state, capacity = chain.state, chain.facts.capacity
    one, other = (
        random_below(chain.random_state, len(capacity)),
        random_below(chain.random_state, len(capacity)),
    )
    if state.station_orders[one] > capacity[other] or state.station_orders[other] > capacity[one]:
        return
    for pod in range(len(state.pod_station)):
        station = state.pod_station[pod]
        if station in (one, other):
            send_home(chain, pod)
            call(chain, pod, one + other - station)
    for order in range(len(state.order_station)):
        station = state.order_station[order]
        if station in (one, other):
            unseat(chain, order)
            seat(chain, order, one + other - station)
