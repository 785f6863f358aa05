"""What the model knows of a neighbourhood: a visit as its anchor, other visits, and idle pods."""

from typing import TYPE_CHECKING

import numpy as np

from lto.arrays import Floats, Ints
from lto.lsns.space import Feature, feature

if TYPE_CHECKING:
    from lto.problems.energy.lsns.solution import Standing

FEATURES = (
    *("anchor_price", "anchor_duties", "anchor_duty_price"),
    *("price", "duty_price", "same_station", "spare_supply"),
    *("idle_price", "idle_worth", "replaces_anchor", "replaces", "replaces_nearby"),
)


def of_anchors(now: "Standing", pods: Ints) -> list[Feature]:
    price, duties = _price(now, pods), now.duties(pods).sum(axis=1)
    values = {"price": price, "duties": duties, "duty_price": price / np.maximum(1, duties)}
    return [feature(f"anchor_{name}", own, np.arange(len(pods))) for name, own in values.items()]


def of_elements(now: "Standing", anchor: int, visitors: Ints, idle: Ints) -> list[Feature]:
    """The idle pods come after the visitors. Prices are in mean visits."""
    own = np.append(anchor, visitors)
    duties, stock, price = now.duties(own), now.wave.stock, _price(now, own)
    duty_price = price / np.maximum(1, duties.sum(axis=1))
    relief = (stock[idle] @ duties.T) * duty_price  # By idle pod and visitor.
    is_near = now.picking.pod_station[visitors] == now.picking.pod_station[anchor]
    of_visitors = {
        "price": price[1:],
        "duty_price": duty_price[1:],
        "same_station": is_near,
        "spare_supply": stock[visitors] @ duties[0] * duty_price[0],
    }
    of_idle = {
        "idle_price": now.prices[:, idle].min(axis=0) / _mean_visit_j(now),
        "idle_worth": relief.sum(axis=1),
        "replaces_anchor": relief[:, 0],
    }
    newcomer, visitor = np.nonzero(relief[:, 1:])
    shared, pair = relief[newcomer, 1 + visitor], (visitor, len(visitors) + newcomer)
    return [
        *(feature(name, it, np.arange(len(visitors))) for name, it in of_visitors.items()),
        *(feature(name, it, len(visitors) + np.arange(len(idle))) for name, it in of_idle.items()),
        feature("replaces", shared, *pair),
        feature("replaces_nearby", shared * is_near[visitor], *pair),
    ]


def _price(now: "Standing", visitors: Ints) -> Floats:
    return np.asarray(now.prices[now.picking.pod_station[visitors], visitors] / _mean_visit_j(now))


def _mean_visit_j(now: "Standing") -> float:
    return max(1, now.energy_j) / len(now.picking.visitors)
