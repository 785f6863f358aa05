"""``lto route``"""

from dataclasses import dataclass
from pathlib import Path

from pydantic import with_config

from lto import api
from lto.errors import BROKEN_RULE, InputError
from lto.files.documents import STRICT, to_json
from lto.files.output.atomic import check_replaceable, replacing_folder
from lto.files.tables.table import write_table
from lto.launching.terminal import note, show_faults
from lto.problems.pods.instance import Instance
from lto.problems.pods.paths.outcome import RoutedVisit, Routing, route
from lto.tracking.client import tracked

FORMAT = 1
_FILES = _PATHS, _VISITS, _SUMMARY = "paths.csv", "visits.csv", "summary.json"
_PATH_COLUMNS = ("pod", "from", "to", "period", "x_m", "y_m", "seconds")


@with_config(STRICT)
@dataclass(frozen=True)
class Config:
    out: Path
    track: bool


def run(config: Config, instance_folder: Path, plan_folder: Path) -> int:
    instance = api.read_instance(instance_folder)
    if not isinstance(instance, Instance):
        raise InputError(f"{instance_folder}: only plans of pods can be routed")
    plan = api.read_plan(instance, plan_folder)
    if faults := [fault for fault in api.check(instance, plan) if fault.name != "traffic"]:
        show_faults(faults)
        return BROKEN_RULE
    check_replaceable(config.out, _FILES)
    note(f"Routing {len(plan.moves):,} moves.")
    name = plan_folder.resolve().name
    with tracked("route", name, config, instance=instance_folder, plan=plan_folder) as record:
        routing = route(instance, plan)
        _write(routing, config.out)
        record.metrics(routing.figures)
        for file in _FILES:
            record.file(config.out / file, "routes")
    _announce(routing.figures, config.out)
    return 0


def _write(routing: Routing, folder: Path) -> None:
    summary = {"format": FORMAT, "problem": Instance.problem, **routing.figures}
    with replacing_folder(folder, _FILES) as draft:
        write_table(draft / _PATHS, _PATH_COLUMNS, routing.waypoints)
        write_table(draft / _VISITS, RoutedVisit._fields, routing.visits)
        (draft / _SUMMARY).write_text(to_json(summary), encoding="utf-8")


def _announce(figures: dict[str, float], out: Path) -> None:
    print(
        f"Throughput {figures['throughput']:,} of the {figures['planned_throughput']:,} planned. "
        f"Visits are {figures['mean_delay_s']:g} s late on average."
    )
    if figures["unrouted_visits"]:
        print(f"No way was found for {figures['unrouted_visits']:,} of the visits.")
    print(f"Wrote {out}.")
