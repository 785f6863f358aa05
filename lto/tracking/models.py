"""What ``model=`` names: a file, or an MLflow run as ``runs:/RUN_ID[/PATH]``."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from lto.errors import InputError
from lto.learn.model import Model, model_text, read_model
from lto.problems import load_problem
from lto.tracking.store import explain, open_to_read

FOLDER_IN_RUN = "model"
_RUN = "runs:"


class ModelFile(NamedTuple):
    model: Model
    name: str
    content: bytes


def load_model(source: Path | None, problem: str) -> ModelFile:
    """None is the model that ships."""
    if source is None or source.parts[:1] != (_RUN,):
        if file := source or load_problem(problem).model:
            return _read(file, problem)
        blank = Model(problem, {})
        return ModelFile(blank, f"{problem}.json", model_text(blank).encode())
    with TemporaryDirectory() as folder:
        path = _download(source, Path(folder))
        try:
            return _read(path, problem)
        except InputError as error:
            raise InputError(str(error).replace(str(path), str(source))) from error


def _read(path: Path, problem: str) -> ModelFile:
    model = read_model(path, problem, load_problem(problem).features)
    return ModelFile(model, path.name, path.read_bytes())


def _download(source: Path, folder: Path) -> Path:
    if len(source.parts) < 2 or ".." in source.parts:
        raise InputError(f"{source}: a run is named as runs:/RUN_ID, or runs:/RUN_ID/PATH")
    _, run, *inside = source.parts
    place = "/".join(inside) or FOLDER_IN_RUN
    try:
        client = open_to_read()
        status = client.get_run(run).info.status
        beside = client.list_artifacts(run, place.rpartition("/")[0] or None)
        held = [entry for entry in beside if entry.path == place]
        if held and held[0].is_dir:
            held = [entry for entry in client.list_artifacts(run, place) if not entry.is_dir]
        if len(held) == 1:
            return Path(client.download_artifacts(run, held[0].path, str(folder)))
    except Exception as error:
        raise InputError(f"{source}: the run cannot be read. {explain(error)}") from error
    raise InputError(f"{source}: this run ({status.lower()}) holds no model at {place!r}")
