"""What the learned model knows of a neighbourhood.

A visit's *price* is its energy, in mean visits, so that one model suits all floors. Its *duties*
are the SKUs that its station needs and gets from no other pod. Its *duty price* is its price
divided by their number.
"""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from scipy.sparse import csr_array

from lto.arrays import Flags, Floats, Ints
from lto.lsns.space import Feature, feature

if TYPE_CHECKING:
    from lto.problems.energy.lsns.solution import Solution

FEATURES = (
    # Of the anchor.
    "anchor_price",
    "anchor_duties",  # How many it has.
    "anchor_duty_price",
    # Of another visit.
    "price",
    "duty_price",
    "same_station",  # 1 at the anchor's station.
    "spare_supply",  # The price of the anchor's duties that its pod holds.
    # Of an idle pod.
    "idle_price",  # The price of its cheapest visit.
    "idle_worth",  # The price of all duties that it holds.
    "replaces_anchor",  # The price of the anchor's duties that it holds.
    # Of another visit and an idle pod.
    "replaces",  # The price of the visit's duties that the pod holds.
    "replaces_nearby",  # The same, if the visit is at the anchor's station.
)


def of_anchors(solution: "Solution", pods: Ints) -> list[Feature]:
    """The features of visiting pods, each as an anchor."""
    visits = _describe_visits(solution, pods)
    positions = np.arange(len(pods))
    return [
        feature("anchor_price", visits.price, positions),
        feature("anchor_duties", visits.duties.sum(axis=1), positions),
        feature("anchor_duty_price", visits.duty_price, positions),
    ]


def of_elements(
    solution: "Solution", anchor: int, other_pods: Ints, idle_pods: Ints
) -> list[Feature]:
    """The features of a menu that lists the visiting `other_pods`, and then the `idle_pods`."""
    stock = solution.wave.stock
    pod_station = solution.picking.pod_station
    other_positions = np.arange(len(other_pods))
    idle_positions = len(other_pods) + np.arange(len(idle_pods))

    anchors_visit = _describe_visits(solution, np.array([anchor]))
    other_visits = _describe_visits(solution, other_pods)
    same_station = pod_station[other_pods] == pod_station[anchor]
    spare_supply = anchors_visit.price_of_duties_on(stock[other_pods]).ravel()

    idle_stock = stock[idle_pods]
    idle_price = solution.visit_price_j[:, idle_pods].min(axis=0) / solution.mean_visit_j
    replaces_anchor = anchors_visit.price_of_duties_on(idle_stock)
    replaces_other = other_visits.price_of_duties_on(idle_stock)
    idle_worth = np.hstack((replaces_anchor, replaces_other)).sum(axis=1)

    idle, other = np.nonzero(replaces_other)
    replaces = replaces_other[idle, other]
    return [
        feature("price", other_visits.price, other_positions),
        feature("duty_price", other_visits.duty_price, other_positions),
        feature("same_station", same_station, other_positions),
        feature("spare_supply", spare_supply, other_positions),
        feature("idle_price", idle_price, idle_positions),
        feature("idle_worth", idle_worth, idle_positions),
        feature("replaces_anchor", replaces_anchor.ravel(), idle_positions),
        feature("replaces", replaces, other, idle_positions[idle]),
        feature("replaces_nearby", replaces * same_station[other], other, idle_positions[idle]),
    ]


class _Visits(NamedTuple):
    """By visit: its price, its duties by wanted SKU, and its duty price."""

    price: Floats
    duties: Flags
    duty_price: Floats

    def price_of_duties_on(self, stock: csr_array) -> Floats:
        """By row of a table of stock, and by visit: the price of its duties that the pod holds."""
        return np.asarray((stock @ self.duties.T) * self.duty_price)


def _describe_visits(solution: "Solution", pods: Ints) -> _Visits:
    stations = solution.picking.pod_station[pods]
    price = solution.visit_price_j[stations, pods] / solution.mean_visit_j
    duties = solution.duties(pods)
    return _Visits(price=price, duties=duties, duty_price=price / np.maximum(1, duties.sum(axis=1)))
