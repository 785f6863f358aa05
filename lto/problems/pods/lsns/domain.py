"""The paper's hand-made selector (its appendix B.1), with the same tabu as the learned one."""

import numpy as np

from lto.arrays import Flags, Floats
from lto.problems.pods.lsns.bookings import Block, Bookings
from lto.problems.pods.lsns.offers import Offers, offers_for
from lto.problems.pods.lsns.space import ORDER, POD, PodSpace
from lto.search.loop import Turn
from lto.search.space import Anchors, Neighbourhood

# The paper gives no values. These did best on tuning instances. Weights are in units supplied.
RESERVED_SHARE = 0.8
NEARNESS_WEIGHT = 0.3
LACKING_LINE_PRICE = 0.5
TABU_WEIGHT = 6.0
NOISE = 0.3


def select_by_domain(space: PodSpace, solution: Bookings, turn: Turn) -> Neighbourhood[Block]:
    anchors = space.anchors(solution, turn.size)
    position = _least_busy(space, anchors, solution, turn)
    block = anchors.places[position]
    menu, offers = space.menu(solution, block, turn.size), offers_for(solution, block)
    penalties = turn.tabu.of_elements(np.arange(space.key_count)) * TABU_WEIGHT
    penalties += NOISE * turn.rng.random(len(penalties))
    order_penalties, pod_penalties = np.split(penalties, [space.first_pod_key])
    metres = space.layout.metres[:, list(block.stations)].mean(axis=1)
    nearness = (
        -NEARNESS_WEIGHT * metres / (1 + metres.max(initial=0)) - pod_penalties[: len(metres)]
    )

    pods, useful = offers.visiting.copy(), np.bincount(offers.pod, minlength=len(metres)) > 0
    reserved = round(RESERVED_SHARE * menu.quotas[POD])
    pods[_best(nearness, useful & ~pods, menu.quotas[POD] - reserved)] = True
    orders = offers.planned.copy()
    overlap = _overlap(offers, pods) - order_penalties
    orders[_best(overlap, (offers.order_units > 0) & ~orders, menu.quotas[ORDER])] = True
    for _ in range(reserved):
        lacking = orders[offers.order] & ~np.isin(offers.line, offers.line[pods[offers.pod]])
        if not lacking.any():
            lacking = orders[offers.order]
        supplies = np.bincount(offers.pod, offers.units * lacking, len(pods))
        pods[_best(supplies + nearness, useful & ~pods, 1)] = True
    return Neighbourhood(anchors, position, menu, np.concatenate((orders, pods))[menu.keys])


def _least_busy(space: PodSpace, anchors: Anchors[Block], solution: Bookings, turn: Turn) -> int:
    """The lowest throughput, then the fewest open orders, then chance."""
    busy = np.rint(
        solution.units.ravel()[anchors.parts - space.first_slot_key].sum(axis=1)
        + turn.tabu.of_anchors(anchors)
    )
    tied = turn.rng.permutation(np.flatnonzero(busy == busy.min()))
    blocks = (anchors.places[position] for position in tied)
    still_open = [
        solution.open_orders[list(b.stations), b.first : b.last + 1].sum() for b in blocks
    ]
    return int(tied[np.argmin(still_open)])


def _overlap(offers: Offers, pods: Flags) -> Floats:
    """By order: its lines that these pods hold, less a price for those that they don't."""
    _, first, line = np.unique(offers.line, return_index=True, return_inverse=True)
    held = np.bincount(line, pods[offers.pod]) > 0
    return np.bincount(
        offers.order[first], np.where(held, 1, -LACKING_LINE_PRICE), len(offers.planned)
    )


def _best(merit: Floats, eligible: Flags, count: int) -> list[int]:
    candidates = np.flatnonzero(eligible)
    return list(candidates[np.argsort(-merit[candidates], kind="stable")[:count]])
