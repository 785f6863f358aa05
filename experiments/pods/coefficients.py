"""Tables 5 and 7: what the regression learns, and how well it fits."""

import time
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

import pandas as pd
from pydantic import Field, with_config
from sklearn.metrics import mean_absolute_error, mean_squared_error, r2_score

from experiments.figures import panels
from experiments.pods import training
from experiments.study import StudyConfig, studying
from lto.errors import InputError
from lto.files.documents import STRICT
from lto.keys import PositiveCount
from lto.learn.fitting import Grid
from lto.learn.model import Model
from lto.problems.pods.lsns.features import FEATURES

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Table 5's three examples, as quantiles of the prediction.
EXAMPLES = {"high": 0.95, "average": 0.5, "low": 0.05}
SCORES = {"r2": r2_score, "mse": mean_squared_error, "mae": mean_absolute_error}


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class Config(StudyConfig):
    regression: Grid
    samples: PositiveCount
    features: Annotated[PositiveCount, Field(le=len(FEATURES))]


def run(config: Config) -> None:
    if config.instances:
        raise InputError("this study generates its instances; lto train takes your own")
    with studying(__name__, config) as study:
        fits, terms = {}, {}
        for size in config.size:
            instances = training.training_instances(study, size, config.samples)
            started = time.monotonic()
            samples = training.collect(study, size, instances, config.samples)
            times = {"collecting_s": time.monotonic() - started}
            fit = training.fit(study, size, samples, config.regression, config.features)
            times["fitting_s"] = fit.seconds
            fits[size] = {"samples": len(samples), **times, **_scores(fit.model, samples)}
            terms[size] = _terms(fit.model, samples)
        table = pd.DataFrame.from_dict(fits, orient="index").rename_axis("size").round(2)
        every_term = pd.concat(terms, names=["size", "feature"])
        study.publish(table, _effects(every_term), coefficients=every_term.reset_index())


def _totals(model: Model, samples: pd.DataFrame) -> pd.DataFrame:
    columns = {name: samples[f"{name}__{term.transform}"] for name, term in model.terms.items()}
    return pd.DataFrame(columns, samples.index)


def _predictions(model: Model, samples: pd.DataFrame) -> pd.Series:
    return _totals(model, samples) @ [term.coefficient for term in model.terms.values()]


def _scores(model: Model, samples: pd.DataFrame) -> dict[str, float]:
    actual, predicted = samples[model.label], _predictions(model, samples)
    scores = {name: score(actual, predicted) for name, score in SCORES.items()}
    return scores | {"held_out_r2": model.training["held_out"].get("holistic_r2")}


def _terms(model: Model, samples: pd.DataFrame) -> pd.DataFrame:
    """A term's effect is what one standard deviation of its total adds to the prediction."""
    totals, predicted = _totals(model, samples), _predictions(model, samples)
    terms = pd.DataFrame(
        map(vars, model.terms.values()), totals.columns, ["transform", "coefficient"]
    )
    terms["effect"] = (terms["coefficient"] * totals.std()).round(3)
    totals = totals.assign(predicted=predicted, actual=samples[model.label])
    examples = {
        name: totals.loc[(predicted - predicted.quantile(share)).abs().idxmin()]
        for name, share in EXAMPLES.items()
    }
    return pd.concat([terms, pd.DataFrame(examples).round(2)], axis=1)


def _effects(terms: pd.DataFrame) -> "Figure":
    effects = terms["effect"].unstack("size", sort=False)
    effects = effects.reindex([name for name in FEATURES if name in effects.index]).fillna(0)
    figure, axes = panels(1, effects.shape[1], width=2.6)
    for panel, size in zip(axes.flat, effects, strict=True):
        panel.barh(effects.index[::-1], effects[size][::-1])
        panel.set(title=size, xlabel="units a standard deviation", axisbelow=True)
        panel.grid(axis="x", alpha=0.3)
        panel.label_outer()
    return figure
