"""Taking a part of a picking apart."""

from lto.problems.energy.annealer.state import (
    Chain,
    call,
    cell_of,
    dismiss,
    seat,
    send_home,
    unseat,
)
from lto.search.kernels import inlined, kernel
from lto.search.workspace import NONE, any_of, below, happens, length, span, uniform

MOST_DISMISSED, MOST_UNSEATED = 3, 3


@kernel
def ruin(chain: Chain) -> int:
    """Returns a pod that must not go back to its station at once, as a number for both."""
    kind, barred = uniform(chain.dice), NONE
    if kind < 0.02:
        _exchange_stations(chain)
    elif kind < 0.5:
        barred = _make_way_for_a_pod(chain)
    elif kind < 0.92:
        for _ in range(min(1 + below(chain.dice, MOST_DISMISSED), chain.visitors.size[0])):
            barred = _bar(chain, chain.visitors.items[below(chain.dice, chain.visitors.size[0])])
    for _ in range(below(chain.dice, MOST_UNSEATED + 1)):
        order = below(chain.dice, len(chain.state.order_station))
        if chain.state.order_station[order] != NONE:
            unseat(chain, order)
    if happens(chain.dice, 0.5):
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
    for at in span(skus, pod):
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
    sku = facts.order_skus.items[below(chain.dice, len(facts.order_skus.items))]
    newcomer = any_of(chain.dice, facts.sku_pods, sku)
    rival = any_of(chain.dice, facts.sku_pods, sku)
    if length(facts.pod_skus, rival) > length(facts.pod_skus, newcomer):
        newcomer = rival
    for _ in range(2 + below(chain.dice, MOST_DISMISSED)):
        sku = any_of(chain.dice, facts.pod_skus, newcomer)
        station = chain.state.order_station[any_of(chain.dice, facts.sku_orders, sku)]
        for at in span(facts.sku_pods, sku):
            if station != NONE and chain.state.pod_station[facts.sku_pods.items[at]] == station:
                barred = _bar(chain, facts.sku_pods.items[at])
                break
    return barred


@inlined
def _exchange_stations(chain: Chain) -> None:
    state, capacity = chain.state, chain.facts.capacity
    one, other = below(chain.dice, len(capacity)), below(chain.dice, len(capacity))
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
