"""The paper's hand-made selector (its appendix B.1), with the same tabu as the learned one."""

from dataclasses import dataclass

import numpy as np

from lto.arrays import Flags, Floats, sums
from lto.lsns.loop import Turn
from lto.lsns.space import Anchors, Neighbourhood
from lto.problems.pods.lsns.offers import Offers, offers_for
from lto.problems.pods.lsns.solution import Block, Solution
from lto.problems.pods.lsns.space import ORDER, POD, PodSpace

# The paper gives no values. These did best on tuning instances. Weights are in units supplied.
RESERVED_SHARE = 0.8
NEARNESS_WEIGHT = 0.3
LACKING_LINE_PRICE = 0.5
TABU_WEIGHT = 6.0
NOISE = 0.3


@dataclass(frozen=True)
class DomainSelector:
    space: PodSpace

    def __call__(self, _: object, solution: Solution, turn: Turn) -> Neighbourhood[Block]:
        anchors = self.space.anchors(solution, turn.size)
        position = _least_busy(self.space, anchors, solution, turn)
        block = anchors.places[position]
        menu, offers = self.space.menu(solution, block, turn.size), offers_for(solution, block)
        order_penalties, pod_merits = self._preferences(block, turn)
        pods, orders = offers.visiting.copy(), offers.planned.copy()
        useful = np.bincount(offers.pod, minlength=len(pods)) > 0
        reserved = round(RESERVED_SHARE * menu.quotas[POD])

        pods[_best(pod_merits, useful & ~pods, menu.quotas[POD] - reserved)] = True
        overlap = _overlap(offers, pods) - order_penalties
        orders[_best(overlap, (offers.order_units > 0) & ~orders, menu.quotas[ORDER])] = True
        for _ in range(reserved):
            pods[_best(_supplies(offers, orders, pods) + pod_merits, useful & ~pods, 1)] = True
        return Neighbourhood(anchors, position, menu, np.concatenate((orders, pods))[menu.keys])

    def _preferences(self, block: Block, turn: Turn) -> tuple[Floats, Floats]:
        """Each order's tabu penalty, and each pod's nearness less its penalty."""
        metres = self.space.indexed.metres[:, list(block.stations)].mean(axis=1)
        keys = np.arange(self.space.first_pod_key + len(metres))
        penalties = TABU_WEIGHT * turn.tabu.of_elements(keys) + NOISE * turn.rng.random(len(keys))
        of_orders, of_pods = np.split(penalties, [self.space.first_pod_key])
        return of_orders, -NEARNESS_WEIGHT * metres / (1 + metres.max(initial=0)) - of_pods


def _least_busy(space: PodSpace, anchors: Anchors[Block], solution: Solution, turn: Turn) -> int:
    """The lowest throughput, then the fewest open orders, then chance."""
    slots = anchors.parts - space.first_slot_key
    busy = np.rint(solution.units.ravel()[slots].sum(axis=1) + turn.tabu.of_anchors(anchors))
    still_open = solution.open_orders.ravel()[slots].sum(axis=1)
    return int(np.lexsort((turn.rng.random(len(busy)), still_open, busy))[0])


def _overlap(offers: Offers, pods: Flags) -> Floats:
    """By order: its lines that these pods hold, less a price for those that they don't."""
    _, first, line = np.unique(offers.line, return_index=True, return_inverse=True)
    merit = np.where(np.bincount(line, pods[offers.pod]) > 0, 1, -LACKING_LINE_PRICE)
    return sums(offers.order[first], merit, len(offers.planned))


def _supplies(offers: Offers, orders: Flags, pods: Flags) -> Floats:
    """By pod: the units that it holds of what the orders lack, or else of all that they want."""
    wanted = orders[offers.order]
    lacking = wanted & ~np.isin(offers.line, offers.line[pods[offers.pod]])
    return sums(offers.pod, offers.units * (lacking if lacking.any() else wanted), len(pods))


def _best(merit: Floats, eligible: Flags, count: int) -> list[int]:
    candidates = np.flatnonzero(eligible)
    return list(candidates[np.argsort(-merit[candidates], kind="stable")[:count]])
