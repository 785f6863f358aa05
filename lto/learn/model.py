"""A trained model, and its JSON file."""

from collections.abc import Collection
from dataclasses import asdict, dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import numpy as np
from pydantic import Field, with_config

from lto.arrays import Floats
from lto.errors import InputError, unknown
from lto.files.documents import STRICT, read_document, to_json, validate
from lto.files.output.atomic import check_own_file, write_text
from lto.keys import Number
from lto.learn.transforms import TRANSFORMS, column_name

if TYPE_CHECKING:
    import pandas as pd

FORMAT = 1
# In place of a path, this stands for the model that ships with the problem.
SHIPPED_MODEL = "shipped"
# What a training calls its model, in its folder.
MODEL_IN_TRAINING = "model.json"
# How alike two names must be for one to be offered in place of the other.
_LIKELY_SLIP = 0.75
LARGEST_COEFFICIENT = 1e12

# What a model predicts: how much a repair adds, the neighbourhood's value after it, or the gain as
# `lto.learn.promise` weighs it.
Label = Literal["gain", "value", "promise"]


@with_config(STRICT)
@dataclass(frozen=True)
class Term:
    """A feature's part in a model: the coefficient of one of its `TRANSFORMS`."""

    transform: str
    coefficient: Annotated[Number, Field(ge=-LARGEST_COEFFICIENT, le=LARGEST_COEFFICIENT)]


@with_config(STRICT)
@dataclass(frozen=True)
class Model:
    """Predicts its label as the sum of its terms over a neighbourhood: equation (21).

    Attributes
    ----------
    problem
        The name of the problem that it is for.
    terms
        By the name of a feature. Features without a term play no part.
    label
        What it predicts.
    training
        How it was made and how well it scored, for people to read.
    """

    problem: str
    terms: dict[str, Term]
    label: Label = "gain"
    training: dict[str, Any] = field(default_factory=dict)

    @property
    def scores(self) -> dict[str, float]:
        """How well it predicted on held-out instances: ``r2`` and ``mae``, among others.

        Those that start with ``ols_`` are of least squares on every transform, for comparison.
        """
        stored: dict[str, float] = self.training.get("held_out", {})
        # A file of the first release names them after holistic regression alone.
        return {name.removeprefix("holistic_"): score for name, score in stored.items()} | stored

    def to_frame(self) -> "pd.DataFrame":
        """A row for each term, with the columns ``feature``, ``transform`` and ``coefficient``."""
        # Solving needs no pandas, which is slow to import.
        import pandas as pd

        rows = [(name, term.transform, term.coefficient) for name, term in self.terms.items()]
        return pd.DataFrame(rows, columns=["feature", "transform", "coefficient"])

    def predict(self, samples: "pd.DataFrame") -> Floats:
        """The predicted label of each row of `samples`, as ``lto collect`` makes them."""
        predictions = np.zeros(len(samples))
        for feature, term in self.terms.items():
            column = column_name(feature, term.transform)
            if column not in samples:
                raise InputError(f"the samples lack the column {column}, which the model needs")
            predictions += term.coefficient * samples[column].to_numpy(float)
        return predictions

    def weigh(self, feature: str, values: Floats) -> Floats:
        """What each of a feature's values adds to the prediction."""
        term = self.terms.get(feature)
        if term is None:
            return np.zeros(len(values))
        return term.coefficient * TRANSFORMS[term.transform](values)


def check_model(model: Model, problem: str, features: Collection[str]) -> None:
    """Refuse a model that is not for this `problem`, or that needs more than these `features`."""
    if model.problem != problem:
        raise InputError(f"this model is for {model.problem!r}, not {problem!r}")
    for feature in model.terms:
        if feature not in features:
            close = get_close_matches(feature, features, n=1, cutoff=_LIKELY_SLIP)
            question = f" (did you mean {close[0]!r}?)" if close else ""
            raise InputError(
                f"the model needs the feature {feature!r}{question}, which the problem "
                f"{problem!r} lacks; if it is your own, name its file in plugins="
            )


def names_shipped_model(path: Path) -> bool:
    """Whether ``model=`` stands for the model that ships. A file of that name comes first."""
    return path == Path(SHIPPED_MODEL) and not path.is_file()


def model_file_at(path: Path) -> Path:
    """The path itself, or for a training's folder, that of its model."""
    return path / MODEL_IN_TRAINING if path.is_dir() else path


def read_model(path: Path, problem: str | None = None) -> Model:
    """Read a model's file, or a training's. It must be for this `problem` if one is named."""
    path = model_file_at(path)
    model = validate(Model, read_document(path, FORMAT), path)
    if problem and model.problem != problem:
        raise InputError(f"{path}: this model is for {model.problem!r}, not {problem!r}")
    for term in model.terms.values():
        if term.transform not in TRANSFORMS:
            raise InputError(f"{path}: {unknown('transform', term.transform, TRANSFORMS)}")
    return model


def check_model_file(path: Path) -> None:
    """Refuse now a `path` that no model can be written to. Only a model may be replaced."""
    if path.suffix != ".json":
        raise InputError(f"{path}: a model is a file whose name ends in .json")
    check_own_file(path, lambda file: "terms" in read_document(file), "a model")


def write_model(model: Model, path: Path) -> None:
    """Write a model's file, whole or not at all."""
    write_text(path, model_text(model))


def model_text(model: Model) -> str:
    """The JSON of a model's file."""
    return to_json({"format": FORMAT, **asdict(model)})
