"""``lto import``"""

import shlex
from dataclasses import dataclass
from pathlib import Path

from pydantic import with_config

from lto import api
from lto.errors import InputError
from lto.files.documents import STRICT
from lto.files.orders.export import ExportOptions
from lto.files.output.atomic import check_replaceable
from lto.files.tables.sources import split_sheet
from lto.launching.problem_keys import is_path_key
from lto.launching.sources import ProblemConfig
from lto.problems import load_problem
from lto.tracking.client import Record, tracked
from lto.tracking.repeating import store_command

_TRACKING_PATIENCE_S = 5.0
_OWN_KEYS = ("problem", "problem_keys", "out", "track")


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class Config(ExportOptions):
    problem: ProblemConfig
    out: Path
    problem_keys: dict[str, object]
    track: bool


def run(config: Config, file: Path) -> None:
    # A key that is set reaches the problem, which refuses those of the others.
    given = vars(config) | config.problem_keys
    options = {k: v for k, v in given.items() if k not in _OWN_KEYS and v is not None}
    options |= {k: Path(str(v)) for k, v in options.items() if is_path_key("import", k)}
    _refuse_replacing_inputs(config.out, [file, *options.values()])
    files = load_problem(config.problem.name).instance_files
    check_replaceable(config.out, files)
    instance, notes = api.import_orders(file, problem=config.problem.name, **options)
    with tracked("import", file.name, config, file=str(file)) as record:
        record.wait_at_most(_TRACKING_PATIENCE_S)
        api.write_instance(instance, config.out)
        paths = {key: path for key, path in options.items() if isinstance(path, Path)}
        stored = {key: _store_input(record, key, path) for key, path in paths.items()}
        store_command(record, "import", config, _store_input(record, "orders", file), **stored)
        print(*notes, f"Wrote {instance} to {config.out}.", sep="\n", flush=True)
    solve = ["lto", "solve", str(config.out), f"out={config.out}-plan", "time_limit=60"]
    print(f"Next: {shlex.join(solve)}")


def _store_input(record: Record, folder: str, path: Path) -> str:
    record.file(split_sheet(path)[0], folder)
    return f"{folder}/{path.name}"


def _refuse_replacing_inputs(out: Path, values: list[object]) -> None:
    """An export may well be called orders.csv, and would pass for part of an old instance."""
    for path in (split_sheet(value)[0] for value in values if isinstance(value, Path)):
        if out.resolve() in (path.resolve().parent, path.parent.resolve()):
            raise InputError(f"{out}: replacing it would lose {path.name}; choose another folder")
