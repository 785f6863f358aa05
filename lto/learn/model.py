"""A trained model, and its JSON file."""

from collections.abc import Collection
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field, with_config

from lto.arrays import Floats
from lto.errors import InputError, unknown
from lto.files.documents import STRICT, read_document, to_json, validate
from lto.files.output.atomic import write_text
from lto.keys import Number
from lto.learn.transforms import TRANSFORMS

FORMAT = 1

# What a model predicts: how much a repair adds, or the neighbourhood's value after it.
Label = Literal["gain", "value"]


@with_config(STRICT)
@dataclass(frozen=True)
class Term:
    transform: str
    coefficient: Annotated[Number, Field(ge=-1e12, le=1e12)]


@with_config(STRICT)
@dataclass(frozen=True)
class Model:
    """Predicts its label as the sum of its terms over a neighbourhood's elements."""

    problem: str
    terms: dict[str, Term]
    label: Label = "gain"
    training: dict[str, Any] = field(default_factory=dict)

    def weigh(self, feature: str, values: Floats) -> Floats:
        """What each of a feature's values adds to the prediction."""
        if (term := self.terms.get(feature)) is None:
            return np.zeros(len(values))
        return term.coefficient * TRANSFORMS[term.transform](values)


def read_model(path: Path, problem: str, features: Collection[str]) -> Model:
    model = validate(Model, read_document(path, FORMAT), path)
    if model.problem != problem:
        raise InputError(f"{path}: this model is for {model.problem!r}, not {problem!r}")
    for feature, term in model.terms.items():
        if feature not in features:
            raise InputError(f"{path}: {unknown('feature', feature, features)}")
        if term.transform not in TRANSFORMS:
            raise InputError(f"{path}: {unknown('transform', term.transform, TRANSFORMS)}")
    return model


def write_model(model: Model, path: Path) -> None:
    write_text(path, model_text(model))


def model_text(model: Model) -> str:
    return to_json({"format": FORMAT, **asdict(model)})
