import lto
from lto.arrays import NONE
from lto.problems.energy.baselines.matheuristic.local_search import reposition
from lto.problems.energy.indexed import waves_of
from lto.problems.energy.waves.first_picking import first_picking
from lto.problems.energy.waves.parking import park_nearest
from lto.runtime.monitor import Limits, Monitor


def quick_plan(wave):
    return park_nearest(wave, first_picking(wave))


def test_repositioning_lowers_the_expected_energy_and_keeps_the_scenarios_valid():
    savings_j = []
    for seed in range(6):
        instance = lto.generate("large", problem="energy", seed=seed)
        wave, scenario = waves_of(instance)
        wave_plan = quick_plan(wave)
        scenario_plan = quick_plan(scenario.after(wave_plan))
        before_j = wave_plan.energy_j + scenario_plan.energy_j

        reposition(wave_plan, [scenario_plan], Monitor(Limits(), maximize=False))

        scenario_plan = scenario_plan._replace(wave=scenario.after(wave_plan))
        savings_j.append(before_j - wave_plan.energy_j - scenario_plan.energy_j)
        stays = scenario_plan.picking.pod_station == NONE
        assert (scenario_plan.pod_slot[stays] == wave_plan.pod_slot[stays]).all()
        assert len(set(wave_plan.pod_slot)) == len(instance.pods)
        assert len(set(scenario_plan.pod_slot)) == len(instance.pods)

    assert min(savings_j) >= 0
    assert max(savings_j) > 0
