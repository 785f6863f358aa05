"""``lto route``: drive a plan of pods on real paths, and measure its delay."""

from dataclasses import dataclass
from pathlib import Path

from pydantic import with_config

from lto import api
from lto.errors import BROKEN_RULE, InputError
from lto.files.documents import STRICT, to_json
from lto.files.output.atomic import check_replaceable, replacing_folder
from lto.files.tables.table import write_table
from lto.launching.terminal import show_faults
from lto.notes import note
from lto.problems.pods.instance import Instance
from lto.problems.pods.paths.outcome import DrivenPlan, DrivenVisit, route
from lto.tracking.client import tracked

# The version of the files that it writes.
FORMAT = 1
_PATHS = "paths.csv"
_VISITS = "visits.csv"
_SUMMARY = "summary.json"
_FILES = (_PATHS, _VISITS, _SUMMARY)
_PATH_COLUMNS = ("pod", "from", "to", "period", "x_m", "y_m", "seconds")


@with_config(STRICT)
@dataclass(frozen=True)
class Config:
    """The keys that ``conf/route.yaml`` describes."""

    out: Path
    track: bool


def run(config: Config, instance_folder: Path, plan_folder: Path) -> int:
    """Find a path for each move, and write the paths and the visits. Returns the exit status."""
    instance = api.read_instance(instance_folder)
    if not isinstance(instance, Instance):
        raise InputError(f"{instance_folder}: only plans of pods can be routed")
    plan = api.read_plan(instance, plan_folder)
    # The rule on traffic only stands in for real paths, so a plan that breaks it can be driven.
    faults = [fault for fault in api.check(instance, plan) if fault.name != "traffic"]
    if faults:
        show_faults(faults)
        return BROKEN_RULE
    check_replaceable(config.out, _FILES)

    note(f"Routing {len(plan.moves):,} moves.")
    name = plan_folder.resolve().name
    with tracked("route", name, config, instance=instance_folder, plan=plan_folder) as record:
        outcome = route(instance, plan)
        _write(outcome, config.out)
        record.metrics(outcome.figures)
        for file in _FILES:
            record.file(config.out / file, "routes")
    _announce(outcome.figures, config.out)
    return 0


def _write(outcome: DrivenPlan, folder: Path) -> None:
    summary = {"format": FORMAT, "problem": Instance.problem, **outcome.figures}
    with replacing_folder(folder, _FILES) as draft:
        write_table(draft / _PATHS, _PATH_COLUMNS, outcome.waypoints)
        write_table(draft / _VISITS, DrivenVisit._fields, outcome.visits)
        (draft / _SUMMARY).write_text(to_json(summary), encoding="utf-8")


def _announce(figures: dict[str, float], out: Path) -> None:
    print(
        f"Throughput {figures['throughput']:,} of the {figures['planned_throughput']:,} planned. "
        f"Visits are {figures['mean_delay_s']:g} s late on average."
    )
    if figures["unrouted_visits"]:
        print(f"No way was found for {figures['unrouted_visits']:,} of the visits.")
    print(f"Wrote {out}.")
