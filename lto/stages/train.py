"""``lto train``: each round collects with the model of the round before, and fits to all so far."""

from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from math import ceil
from pathlib import Path

import pandas as pd
from pydantic import with_config

from lto.errors import InputError
from lto.files.documents import STRICT, Names, read_document
from lto.keys import PositiveCount
from lto.launching.collection import MANIFEST, Collection, Sampling
from lto.launching.fit_digest import digest_of_fit
from lto.launching.fitting import Fitter, checked_regressor, model_metrics, model_results
from lto.launching.resuming import DIGEST_KEY
from lto.launching.stage import Finished
from lto.launching.validation import RANDOM, Validation, ValidationConfig, validation_metrics
from lto.learn.feature_choice import FeatureChoice
from lto.learn.fitting import Grid
from lto.learn.model import (
    MODEL_IN_TRAINING,
    Model,
    check_model_file,
    model_file_at,
    read_model,
    write_model,
)
from lto.learn.samples import read_samples
from lto.notes import note
from lto.problems import load_problem
from lto.problems.method_keys import no_effect
from lto.research.collecting import Sampler
from lto.runtime.plugins import Plugins
from lto.runtime.search_settings import DEFAULT_SEARCH
from lto.tracking.client import tracked
from lto.tracking.datasets import log_samples
from lto.tracking.repeating import store_command, store_made_model


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class Config(Sampling):
    """The keys that ``conf/train.yaml`` describes."""

    regression: Grid
    regressor: dict[str, object]
    features: Names
    rounds: PositiveCount
    validation: ValidationConfig


def run(config: Config) -> Finished:
    """Run the rounds that an earlier run has not finished, and write and validate the model.

    Its figure is by how many percent the model beats ``random``, or without a validation its R².
    """
    rounds = _rounds(config)
    final_file = config.out / MODEL_IN_TRAINING
    for path in (final_file, *(sampling.out / MODEL_IN_TRAINING for sampling in rounds)):
        _check_replaceable_model(path, first_model=config.model)
    fitter = _fitter(config)
    # This checks the other inputs. A later round's model is yet to be fitted.
    first_collection = Collection(rounds[0])
    plugins = first_collection.sampler.plugins
    choice = _feature_choice(config, plugins)
    validation = _validation(config, plugins)
    for warning in _idle_key_warnings(config, first_collection.sampler):
        note(f"Warning: {warning}")

    with tracked("train", str(config.out), config) as record:
        places = first_collection.store_inputs(record, model_folder="first-model")
        store_command(record, "train", config, **places)

        for number, sampling in enumerate(rounds, start=1):
            note(f"Round {number} of {len(rounds)}.")
            collection = first_collection if number == 1 else Collection(sampling)
            if collection.unfinished_shards():
                with record.child("collect", f"round {number}", sampling) as round_record:
                    collection.fill(round_record)
            log_samples(record, sampling.out, "training")

            samples = read_samples([done.out for done in rounds[:number]], fitter.problem)
            model = _fit_or_resume(config, fitter, samples, choice.among(samples), number)
            record.file(sampling.out / MODEL_IN_TRAINING, sampling.out.name)
            if number < len(rounds):
                record.metrics(model_metrics(model), step=number)

        write_model(model, final_file)
        store_made_model(record, model, final_file, model_metrics(model), step=len(rounds))
        fitter.present(model, samples, final_file, record)
        if validation is None:
            return Finished(figure=model.scores.get("r2"), results=model_results(model))

        try:
            leads = validation.run(model, trained_on=set(samples["instance"]))
        except InputError as error:
            note(f"Warning: the model is written, but could not be validated: {error}")
            return Finished(results=model_results(model))
        metrics = validation_metrics(leads)
        record.metrics(metrics, step=len(rounds))
    figure = metrics[f"over_{RANDOM}_percent"]
    return Finished(figure=figure, results={**metrics, **model_results(model)})


def _rounds(config: Config) -> list[Sampling]:
    """By round: what it collects. Each has an equal share of the samples, and a seed of its own."""
    rounds: list[Sampling] = []
    model = config.model
    for index in range(config.rounds):
        sampling = replace(
            config,
            samples=ceil(config.samples / config.rounds),
            model=model,
            seed=config.seed * config.rounds + index,
            out=_round_folder(config, index + 1),
        )
        rounds.append(sampling)
        model = sampling.out / MODEL_IN_TRAINING
    return rounds


def _round_folder(config: Config, number: int) -> Path:
    return config.out / f"round-{number}"


def _check_replaceable_model(path: Path, first_model: Path | None) -> None:
    check_model_file(path)
    if first_model and path.resolve() == model_file_at(first_model).resolve():
        raise InputError(f"{path}: training would replace its first model; choose another out=")


def _feature_choice(config: Config, plugins: Plugins) -> FeatureChoice:
    problem = load_problem(config.problem.name)
    features = [*problem.features, *plugins.features]
    return FeatureChoice(config.features, features, problem.feature_sets)


def _fitter(config: Config) -> Fitter:
    return Fitter(
        problem=config.problem.name,
        regressor=checked_regressor(config.regressor, config.regression),
        grid=config.regression.with_label(load_problem(config.problem.name).label),
        seed=config.seed,
        parallel=config.parallel,
        workers=config.workers,
    )


def _validation(config: Config, plugins: Plugins) -> Validation | None:
    return None if config.validation.count == 0 else Validation(config, config.validation, plugins)


def _idle_key_warnings(config: Config, first_sampler: Sampler) -> list[str]:
    """Later rounds and the validation search with a model, even if the first round has none."""
    is_validated = config.validation.count != 0
    sampler = first_sampler
    if config.rounds > 1 or is_validated:
        sampler = replace(sampler, model=Model(sampler.problem, terms={}))
    warnings = sampler.idle_key_warnings()

    is_all_random = config.rounds == 1 and not config.model
    if is_validated and is_all_random and config.search.exploration != DEFAULT_SEARCH.exploration:
        warnings += no_effect(["search.exploration"], "collecting without a model")
    if not is_validated and config.validation.iterations:
        warnings += no_effect(["validation.iterations"], "validation.count=0")
    return warnings


def _fit_or_resume(
    config: Config, fitter: Fitter, samples: pd.DataFrame, features: list[str] | None, number: int
) -> Model:
    """The model of the round of that `number`, which an earlier run may have fitted already."""
    path = _round_folder(config, number) / MODEL_IN_TRAINING
    regressor = None if fitter.regressor.takes_grid else config.regressor
    digest = digest_of_fit(samples, fitter.grid, config.seed, features, regressor)

    with suppress(InputError):
        earlier = read_model(path, fitter.problem)
        if earlier.training.get(DIGEST_KEY) == digest:
            note("Its model is finished already.")
            return earlier

    model = fitter.fit(samples, features)
    if number < config.rounds:
        _check_next_round(config, model, _round_folder(config, number + 1))
    model = replace(model, training=model.training | {DIGEST_KEY: digest})
    write_model(model, path)
    return model


def _check_next_round(config: Config, model: Model, folder: Path) -> None:
    """Refuse to replace the model that the samples in the next round's `folder` came from."""
    manifest = folder / MANIFEST
    if manifest.exists() and read_document(manifest).get("model") != asdict(model)["terms"]:
        raise InputError(
            f"{folder}: its samples came from a model with other features, regressor, regression "
            f"or samples; choose another out=, or only fit again: lto fit data={config.out}"
        )
