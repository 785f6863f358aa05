"""Tables 5 and 7: what the regression learns, and how well it fits."""

import time
from typing import TYPE_CHECKING, Annotated

import pandas as pd
from pydantic import Field
from sklearn.metrics import mean_absolute_error, mean_squared_error, r2_score

from experiments.common.config import StudyConfig, study_keys
from experiments.common.figures import GRID_ALPHA, panels
from experiments.common.study import studying
from experiments.pods import training
from lto.arrays import Floats, Ints, ints
from lto.errors import InputError
from lto.keys import PositiveCount
from lto.learn.fitting import Grid
from lto.learn.model import Model
from lto.learn.promise import promise_of, within_instances
from lto.problems.pods.lsns.features import FEATURES
from lto.problems.pods.problem import PROBLEM

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Table 5's three examples, as quantiles of the prediction.
EXAMPLES = {"high": 0.95, "average": 0.5, "low": 0.05}


@study_keys
class Config(StudyConfig):
    """How the model of each size is trained.

    Attributes
    ----------
    regression
        The config group that says how to fit it.
    samples
        How many to collect.
    features
        It may use the first so many of `FEATURES`.
    """

    regression: Grid
    samples: PositiveCount
    features: Annotated[PositiveCount, Field(le=len(FEATURES))]


def run(config: Config) -> None:
    """Train a model for each size, and publish its scores and its terms."""
    if config.instances:
        raise InputError("this study generates its instances; lto train takes your own")

    with studying(PROBLEM, "coefficients", config) as study:
        rows = {}
        terms = {}
        for size in config.size:
            instances = training.training_instances(study, size, config.samples)
            started = time.monotonic()
            samples = training.collect(study, size, instances, config.samples)
            collecting_s = time.monotonic() - started

            fit = training.fit(study, size, samples, config.regression, config.features)
            rows[size] = {
                "samples": len(samples),
                "collecting_s": collecting_s,
                "fitting_s": fit.seconds,
                **_scores(fit.model, samples),
            }
            terms[size] = _terms(fit.model, samples)

        table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("size").round(2)
        all_terms = pd.concat(terms, names=["size", "feature"])
        study.publish(table, _figure(all_terms), coefficients=all_terms.reset_index())


def _totals(model: Model, samples: pd.DataFrame) -> pd.DataFrame:
    """By sample and term: the total of the term's feature, in the term's transform."""
    columns = {name: samples[f"{name}__{term.transform}"] for name, term in model.terms.items()}
    return pd.DataFrame(columns, index=samples.index)


def _predictions(model: Model, samples: pd.DataFrame) -> pd.Series:
    return _comparable(model.predict(samples), model, samples)


def _labels(model: Model, samples: pd.DataFrame) -> pd.Series:
    if model.label != "promise":
        return samples[model.label]
    promises = promise_of(samples["gain"].to_numpy(float), _instance_numbers(samples))
    return _comparable(promises, model, samples)


def _comparable(values: Floats, model: Model, samples: pd.DataFrame) -> pd.Series:
    """A promise is only predicted up to its instance's mean."""
    if model.label == "promise":
        values = within_instances(values, _instance_numbers(samples))
    return pd.Series(values, index=samples.index)


def _instance_numbers(samples: pd.DataFrame) -> Ints:
    numbers, _ = pd.factorize(samples["instance"])
    return ints(numbers)


def _scores(model: Model, samples: pd.DataFrame) -> dict[str, float]:
    actual = _labels(model, samples)
    predicted = _predictions(model, samples)
    return {
        "r2": r2_score(actual, predicted),
        "mse": mean_squared_error(actual, predicted),
        "mae": mean_absolute_error(actual, predicted),
        "held_out_r2": model.scores.get("r2"),
    }


def _terms(model: Model, samples: pd.DataFrame) -> pd.DataFrame:
    """A row for each term, with its effect and its total in each of the `EXAMPLES`.

    A term's *effect* is what one standard deviation of its total adds to the prediction.
    Two last rows give the predicted and the actual label of each example.
    """
    totals = _totals(model, samples)
    terms = pd.DataFrame(
        [(term.transform, term.coefficient) for term in model.terms.values()],
        index=totals.columns,
        columns=["transform", "coefficient"],
    )
    terms["effect"] = (terms["coefficient"] * totals.std()).round(3)

    predicted = _predictions(model, samples)
    described = totals.assign(predicted=predicted, actual=_labels(model, samples))
    examples = {}
    for name, quantile in EXAMPLES.items():
        distances = (predicted - float(predicted.quantile(quantile))).abs()
        examples[name] = described.iloc[int(distances.argmin())]
    return pd.concat([terms, pd.DataFrame(examples).round(2)], axis=1)


def _figure(terms: pd.DataFrame) -> "Figure":
    """A panel for each size, with a bar for the effect of each feature that any model uses."""
    effects = terms["effect"].unstack("size", sort=False)
    # Horizontal bars are drawn from the bottom up.
    features = [name for name in reversed(FEATURES) if name in effects.index]
    effects = effects.reindex(features).fillna(0)

    figure = panels(len(effects.columns), width=2.6)
    for panel, size in zip(figure.axes, effects.columns, strict=True):
        panel.barh(effects.index, effects[size])
        panel.set(title=size, xlabel="effect of a standard deviation", axisbelow=True)
        panel.grid(axis="x", alpha=GRID_ALPHA)
        panel.label_outer()
    return figure
