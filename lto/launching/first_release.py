"""The first release's defaults that have changed since. Its unfinished folders go on with them."""

from lto.files.bundled import DATA
from lto.learn.model import Label, Model, read_model

# By problem.
TRAINING_SIZES = {"pods": ["small-tight", "medium-moderate", "small-moderate", "medium-tight"]}
TRAINING_SAMPLES = 6000
LABEL: Label = "gain"


def shipped_model(problem: str) -> Model | None:
    """The model that shipped for a problem, if another has taken its place."""
    file = DATA / "released" / f"{problem}.json"
    return read_model(file, problem) if file.exists() else None
