"""The paper's hand-made selector (its appendix B.1), with the same tabu as the learned one."""

import numpy as np

from lto.arrays import Flags, Floats
from lto.problems.pods.lsns.bookings import Block, Bookings
from lto.problems.pods.lsns.offers import Offers, offers_for
from lto.problems.pods.lsns.space import ORDER, POD, PodSpace
from lto.search.knobs import K
from lto.search.loop import Turn
from lto.search.space import Anchors, Neighbourhood


def select_by_domain(space: PodSpace, solution: Bookings, turn: Turn) -> Neighbourhood[Block]:
    anchors = space.anchors(solution, turn.size)
    position = _least_busy(anchors, solution, turn)
    block = anchors.places[position]
    menu, offers = space.menu(solution, block, turn.size), offers_for(solution, block)
    penalties = turn.tabu.of_elements(np.arange(space.key_count)) * K["dtabu"]
    penalties += K["dnoise"] * turn.rng.random(len(penalties))
    order_penalties, pod_penalties = np.split(penalties, [space.first_pod_key])
    metres = space.layout.metres[:, list(block.stations)].mean(axis=1)
    nearness = -K["dnear"] * metres / (1 + metres.max(initial=0)) - pod_penalties[: len(metres)]

    pods, useful = offers.visiting.copy(), np.bincount(offers.pod, minlength=len(metres)) > 0
    reserved = round(K["reserved"] * menu.quotas[POD])
    pods[_best(nearness, useful & ~pods, menu.quotas[POD] - reserved)] = True
    orders = offers.planned.copy()
    overlap = _overlap(offers, pods) - order_penalties
    orders[_best(overlap, (offers.order_units > 0) & ~orders, menu.quotas[ORDER])] = True
    for _ in range(reserved):
        lacking = orders[offers.order] & ~np.isin(offers.line, offers.line[pods[offers.pod]])
        if K["dfill"] and not lacking.any():
            lacking = orders[offers.order]
        supplies = np.bincount(offers.pod, offers.units * lacking, len(pods))
        pods[_best(supplies + nearness, useful & ~pods, 1)] = True
    return Neighbourhood(anchors, position, menu, np.concatenate((orders, pods))[menu.keys])


def _least_busy(anchors: Anchors[Block], solution: Bookings, turn: Turn) -> int:
    """The lowest throughput, then the fewest open orders, then chance."""
    busy = np.rint(anchors.values + turn.tabu.of_anchors(anchors))
    tied = turn.rng.permutation(np.flatnonzero(busy == busy.min()))
    blocks = (anchors.places[position] for position in tied)
    still_open = [solution.open_orders[list(b.stations), b.first : b.last + 1].sum() for b in blocks]
    return int(tied[np.argmin(still_open)])


def _overlap(offers: Offers, pods: Flags) -> Floats:
    """By order: its lines that these pods hold, less a price for those that they don't."""
    _, first, line = np.unique(offers.line, return_index=True, return_inverse=True)
    held = np.bincount(line, pods[offers.pod]) > 0
    return np.bincount(offers.order[first], np.where(held, 1, -K["dlack"]), len(offers.planned))


def _best(merit: Floats, eligible: Flags, count: int) -> list[int]:
    candidates = np.flatnonzero(eligible)
    return list(candidates[np.argsort(-merit[candidates], kind="stable")[:count]])
