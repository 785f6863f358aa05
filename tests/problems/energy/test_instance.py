from lto.problems.energy.instance import Warehouse


def test_the_energy_of_legs_with_the_papers_robot():
    assert Warehouse(waves=1).leg_j([1, 4, 10]).tolist() == [800, 1600, 2800]


def test_the_energy_of_legs_with_a_faster_robot():
    warehouse = Warehouse(waves=1, power_kw=1, speed_m_s=3, acceleration_m_s2=2)
    assert warehouse.leg_j([2, 4.5, 9]).tolist() == [2000, 3000, 4500]
