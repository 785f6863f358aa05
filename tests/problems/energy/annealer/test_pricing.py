import numpy as np
import pytest

import lto
from lto.problems.energy.annealer.run import evaluate
from lto.problems.energy.annealer.state import constants_of, new_chain
from lto.problems.energy.indexed import waves_of
from lto.problems.energy.waves.first_picking import first_picking
from lto.problems.energy.waves.parking import park_cheapest


@pytest.mark.parametrize("seed", range(6))
def test_the_annealers_parking_is_an_optimal_assignment(seed):
    wave, _ = waves_of(lto.generate("large", problem="energy", seed=seed))
    picking = first_picking(wave)
    chain = new_chain(wave, constants_of(wave, wave.energies), picking, np.random.default_rng(0))

    evaluate(chain)

    assert chain.best_cost[0] == park_cheapest(wave, picking).energy_j
