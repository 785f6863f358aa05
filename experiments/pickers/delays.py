"""Figure 8: keeping a plan when all travel is slower than it assumed, against planning anew."""

from collections.abc import Iterator
from functools import partial

from experiments.common.cases import Variant, with_settings
from experiments.common.config import SolvingConfig, study_keys
from experiments.common.figures import lines
from experiments.common.runs import Run, tabulate
from experiments.common.study import studying
from experiments.common.tables import means
from lto.keys import PositiveCount
from lto.problems.pickers.instance import Instance
from lto.problems.pickers.plan import Plan
from lto.problems.pickers.problem import PROBLEM
from lto.problems.pickers.timing import makespan


@study_keys
class Config(SolvingConfig):
    """Each of `slower_pct` is a percentage by which all travel takes longer."""

    slower_pct: list[PositiveCount]


def run(config: Config) -> None:
    """Plan each instance anew for each delay, and time the plan for no delay there as well."""

    def variants(instance: Instance) -> Iterator[Variant[Instance]]:
        for percent in (0, *config.slower_pct):
            yield Variant({"slower_pct": percent}, slowed(instance, percent))

    with studying(PROBLEM, "delays", config) as study:
        solved = study.solve_variants(config.methods, variants)
        runs = tabulate(solved, "makespan", measures=partial(_loss_of_keeping, solved=solved))
        table = means(runs, ["size", "method", "slower_pct"], ["makespan", "kept", "loss_pct"])
        study.publish(table, lines(table, ["loss_pct"], along="slower_pct"), runs=runs)


def slowed(instance: Instance, percent: int) -> Instance:
    """A copy in which every drive and every walk takes so many `percent` longer."""
    stretch = 1 + percent / 100
    return with_settings(
        instance,
        robot_speed_m_s=instance.warehouse.robot_speed_m_s / stretch,
        picker_speed_m_s=instance.warehouse.picker_speed_m_s / stretch,
    )


def _loss_of_keeping(
    run: Run[Instance, Plan], solved: list[Run[Instance, Plan]]
) -> dict[str, float]:
    """The makespan at a run's speeds of the plan made for no delay, and how much worse that is."""
    labels = {**run.labels, "slower_pct": 0}
    on_time = next(
        other for other in solved if other.source == run.source and other.labels == labels
    )
    kept = makespan(run.instance, on_time.plan)
    return {"kept": kept, "loss_pct": 100 * (kept / run.result.objective - 1)}
