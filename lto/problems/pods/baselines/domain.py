"""The neighbourhood search with the hand-made selector of the paper's appendix B.1.

It takes the least busy block, some pods near it, the orders that those pods suit best, and then the
pods that those orders lack. It has the same tabu as the learned selector.
"""

from dataclasses import dataclass

import numpy as np

from lto.arrays import Flags, Floats, sums
from lto.lsns.space import Anchors, Neighbourhood
from lto.lsns.turns import Turn
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.indexed.schedule import Schedule, Start
from lto.problems.pods.lsns.offers import Offers
from lto.problems.pods.lsns.run import search_with
from lto.problems.pods.lsns.solution import Block, Solution
from lto.problems.pods.lsns.space import ORDER, POD, PodSpace
from lto.runtime.job import Job

# The paper gives no values. These did best on tuning instances.
# The share of the new pods that are chosen last, for what the orders lack.
RESERVED_SHARE = 0.8
# The others are in units supplied. The pod that is furthest away loses so many,
NEARNESS_WEIGHT = 0.3
# and an order so many for each line that the chosen pods don't hold.
LACKING_LINE_PRICE = 0.5
TABU_WEIGHT = 6.0
# A block counts as so much busier for its tabu, and for each look at a slot that was in vain.
BLOCK_TABU_WEIGHT = 10.0
LOOKS_WEIGHT = 0.1
# The most that chance takes off a score, so that ties fall differently each time.
NOISE = 0.3


def domain(indexed: IndexedInstance, job: Job, start: Start) -> Schedule:
    """Plan by the neighbourhood search, with neighbourhoods that are chosen by rules of thumb."""
    return search_with(DomainSelector, indexed, job, start)


@dataclass(frozen=True)
class DomainSelector:
    """Chooses neighbourhoods of a `space` without a model."""

    space: PodSpace

    def __call__(self, _space: object, solution: Solution, turn: Turn) -> Neighbourhood[Block]:
        """Choose the next neighbourhood. The steps are numbered as in the paper."""
        anchors = self.space.anchors(solution, turn.size)
        position = self._least_busy(anchors, solution, turn)
        block = anchors.places[position]
        menu = self.space.menu(solution, block, turn.size)
        offers = menu.offers

        order_penalties, pod_penalties = self._penalties(turn)
        pod_scores = self._nearness(block) - pod_penalties
        is_useful_pod = np.bincount(offers.pod, minlength=len(pod_scores)) > 0
        reserved = round(RESERVED_SHARE * menu.quotas[POD])

        # Steps 4 and 5: the pods that visit already, and some that are near.
        pods = offers.visiting.copy()
        pods[_best(pod_scores, is_useful_pod & ~pods, menu.quotas[POD] - reserved)] = True

        # Steps 6 and 7: the orders that are there already, and those that the pods suit best.
        orders = offers.planned.copy()
        order_scores = _overlap(offers, pods) - order_penalties
        orders[_best(order_scores, (offers.order_units > 0) & ~orders, menu.quotas[ORDER])] = True

        # Step 8: one by one, the pods that hold most of what the orders still lack.
        for _ in range(reserved):
            scores = _supplies(offers, orders, pods) + pod_scores
            pods[_best(scores, is_useful_pod & ~pods, count=1)] = True

        chosen = np.concatenate((orders, pods))[menu.keys]
        return Neighbourhood(anchors=anchors, position=position, menu=menu, chosen=chosen)

    def _least_busy(self, anchors: Anchors[Block], solution: Solution, turn: Turn) -> int:
        """The position of the block with the fewest units, then the fewest open orders."""
        slots = anchors.parts - self.space.first_slot_key
        units = solution.units.ravel()[slots].sum(axis=1)
        looks = self.space.looks.counts_for(solution).ravel()[slots].sum(axis=1)
        penalties = BLOCK_TABU_WEIGHT * turn.tabu.of_anchors(anchors) + LOOKS_WEIGHT * looks
        busyness = np.rint(units + penalties)
        open_orders = solution.open_orders.ravel()[slots].sum(axis=1)
        chance = turn.rng.random(len(busyness))
        return int(np.lexsort((chance, open_orders, busyness))[0])

    def _penalties(self, turn: Turn) -> tuple[Floats, Floats]:
        """By order, and by pod: what it loses for having been chosen lately, and by chance."""
        keys = np.arange(self.space.first_slot_key)
        penalties = TABU_WEIGHT * turn.tabu.of_elements(keys) + NOISE * turn.rng.random(len(keys))
        return penalties[: self.space.first_pod_key], penalties[self.space.first_pod_key :]

    def _nearness(self, block: Block) -> Floats:
        """By pod: a score that falls from 0 with its mean distance to the block's stations."""
        metres: Floats = self.space.indexed.metres[:, list(block.stations)].mean(axis=1)
        longest = float(metres.max(initial=0))
        return -NEARNESS_WEIGHT * metres / (1 + longest)


def _overlap(offers: Offers, pods: Flags) -> Floats:
    """By order: its lines that these pods hold, less a price for those that they don't."""
    _, first_offer, line_of_offer = np.unique(offers.line, return_index=True, return_inverse=True)
    is_held = np.bincount(line_of_offer, pods[offers.pod]) > 0
    line_scores = np.where(is_held, 1, -LACKING_LINE_PRICE)
    return sums(offers.order[first_offer], line_scores, len(offers.planned))


def _supplies(offers: Offers, orders: Flags, pods: Flags) -> Floats:
    """By pod: the units that it holds of what the orders lack, or else of all that they want."""
    is_wanted = orders[offers.order]
    held_lines = offers.line[pods[offers.pod]]
    is_lacking = is_wanted & ~np.isin(offers.line, held_lines)
    counts = is_lacking if is_lacking.any() else is_wanted
    return sums(offers.pod, offers.units * counts, len(pods))


def _best(scores: Floats, is_eligible: Flags, count: int) -> list[int]:
    """The numbers of so many eligible things with the highest scores."""
    candidates = np.flatnonzero(is_eligible)
    best_first = candidates[np.argsort(-scores[candidates], kind="stable")]
    return list(best_first[:count])
