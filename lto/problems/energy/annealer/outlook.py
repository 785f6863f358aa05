"""The *outlook*: what it will cost in the next wave to park a given pod in a given slot.

The next wave fetches a pod with a chance that falls as its visit gets dearer. That chance is also
the slope of the wave's expected energy in the visit's cost. So a logistic model of the chance,
which is fitted to solved scenarios, integrates to a model of the energy.
"""

from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit

from lto.arrays import Flags, Floats, Ints, ints
from lto.problems.energy.annealer.run import ParkingPrices
from lto.problems.energy.indexed import Costs, WavePlan
from lto.problems.energy.waves.forecast import Forecast

# The penalty on the squares of the weights, as against the misfit summed over all scenarios.
_RIDGE = 1.0

# The weight of a visit's cheapness is a divisor later, so it must stay above zero.
_LEAST_CHEAPNESS_WEIGHT = 0.1

# Added to the standard deviations, which are zero if all pods are alike.
_LEAST_SPREAD_J = 1
_LEAST_SPREAD_OF_SKUS = 1e-9


class SolvedScenario(NamedTuple):
    """What the outlook learns from a good picking for one scenario.

    Attributes
    ----------
    is_fetched
        By pod: whether it makes a visit.
    prices
        Those of the picking's best parking.
    """

    is_fetched: Flags
    prices: ParkingPrices


class Outlook(NamedTuple):
    """The fitted model. A pod's chance of a visit is ``expit((worth_j - visit_j) / scale_j)``.

    Attributes
    ----------
    slot_price_j
        By slot: what the next wave's parking loses if a pod stands in it.
    visit_j
        By slot: the price of the cheapest visit that starts from it.
    worth_j
        By pod: the price of a visit at which its chance is a half.
    scale_j
        The rise in a visit's price that divides its odds by e.
    """

    slot_price_j: Floats
    visit_j: Floats
    worth_j: Floats
    scale_j: float

    def future_j(self, pods: Ints, slots: Ints) -> Floats:
        """The next wave's expected energy if pods stand in slots, up to a constant for each pod.

        The two arrays are broadcast against each other.
        """
        log_odds = (self.worth_j[pods] - self.visit_j[slots]) / self.scale_j
        expected_saving_j = self.scale_j * np.logaddexp(0, log_odds)
        return np.asarray(self.slot_price_j[slots] - expected_saving_j)

    def costs(self, draft: WavePlan) -> Costs:
        """The wave's energies with the future added, for the annealer.

        Its costs can't depend on a pod and a slot together, so the future is split in two. A slot's
        part is that of a typical pod of the `draft`. A pod's part is what remains if it leaves its
        own slot for a typical slot of the `draft`.
        """
        wave = draft.wave
        all_pods = np.arange(wave.indexed.pod_count)
        all_slots = np.arange(wave.indexed.slot_count)
        typical_pods = draft.picking.visiting_pods
        typical_slots = draft.pod_slot[typical_pods]

        by_slot = self.future_j(typical_pods[:, None], all_slots).mean(axis=0)
        if_moved = self.future_j(all_pods[:, None], typical_slots).mean(axis=1)
        if_left = self.future_j(all_pods, wave.pod_slot)
        by_pod = if_moved - (by_slot[typical_slots].mean() + if_left)
        return Costs(
            fetch=wave.energies.fetch + ints(by_pod),
            back=wave.indexed.back_j + ints(by_slot),
        )


def fit_outlook(draft: WavePlan, scenarios: list[SolvedScenario], forecast: Forecast) -> Outlook:
    """Fit the outlook to one or more scenarios, all of which follow the `draft` of this wave.

    A pod's chance of a visit is explained by two things: how many of its SKUs the `forecast`
    expects to be wanted, and how cheap a visit from its slot is.
    """
    indexed = draft.wave.indexed
    slot_price_j = np.mean([scenario.prices.slot_price for scenario in scenarios], axis=0)
    return_price_j = np.mean([scenario.prices.return_price for scenario in scenarios], axis=0)
    visit_j = (indexed.fetch_j + return_price_j[:, None]).min(axis=0) - slot_price_j

    wanted_skus = indexed.stock @ forecast.chances(draft.wave.quota)
    usefulness = (wanted_skus - wanted_skus.mean()) / (wanted_skus.std() + _LEAST_SPREAD_OF_SKUS)
    pod_visit_j = visit_j[draft.pod_slot]
    spread_j = pod_visit_j.std() + _LEAST_SPREAD_J
    cheapness = (pod_visit_j.mean() - pod_visit_j) / spread_j

    fit = _fit_chances(scenarios, usefulness, cheapness)
    return Outlook(
        slot_price_j=slot_price_j,
        visit_j=visit_j,
        worth_j=pod_visit_j.mean() + fit.log_odds_at_mean_price * spread_j / fit.cheapness_weight,
        scale_j=spread_j / fit.cheapness_weight,
    )


class _Fit(NamedTuple):
    log_odds_at_mean_price: Floats  # By pod.
    cheapness_weight: float


def _fit_chances(scenarios: list[SolvedScenario], usefulness: Floats, cheapness: Floats) -> _Fit:
    """A logistic ridge regression, in which neither usefulness nor cheapness can lower a chance."""
    frequencies = np.mean([scenario.is_fetched for scenario in scenarios], axis=0)
    columns_of_pod = np.column_stack((np.ones(len(usefulness)), usefulness))
    columns = np.column_stack((columns_of_pod, cheapness))
    bounds = [(None, None), (0, None), (_LEAST_CHEAPNESS_WEIGHT, None)]
    ridge = _RIDGE / len(scenarios)

    def loss_and_gradient(weights: Floats) -> tuple[float, Floats]:
        log_odds = columns @ weights
        misfit = (np.logaddexp(0, log_odds) - frequencies * log_odds).sum()
        loss = misfit + ridge * weights @ weights / 2
        gradient = (expit(log_odds) - frequencies) @ columns + ridge * weights
        return loss, gradient

    result = minimize(loss_and_gradient, np.ones(len(bounds)), jac=True, bounds=bounds)
    intercept, usefulness_weight, cheapness_weight = result.x
    return _Fit(
        log_odds_at_mean_price=columns_of_pod @ [intercept, usefulness_weight],
        cheapness_weight=cheapness_weight,
    )
