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
from lto.launching import first_release
from lto.launching.choice import Candidate, Choice, ChoiceConfig, choice_metrics, round_of
from lto.launching.collection import (
    MANIFEST,
    Collection,
    Sampling,
    has_earlier_samples,
    with_sizes_of,
)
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
from lto.notes import note
from lto.problems import load_problem
from lto.problems.method_keys import no_effect
from lto.research.collecting import Sampler
from lto.research.fitting import Usable, samples_in
from lto.runtime.plugins import Plugins
from lto.runtime.search_settings import DEFAULT_SEARCH
from lto.tracking.client import tracked
from lto.tracking.datasets import log_samples
from lto.tracking.repeating import store_command, store_made_model


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class _Settled(Sampling):
    """The keys, once ``samples`` is a number."""

    regression: Grid
    regressor: dict[str, object]
    features: Names
    rounds: PositiveCount
    choice: ChoiceConfig
    validation: ValidationConfig


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class Config(_Settled):
    """The keys that ``conf/train.yaml`` describes."""

    samples: PositiveCount | None  # type: ignore[assignment]


def run(given: Config) -> Finished:
    """Run the rounds that an earlier run has not finished, and choose and validate the model.

    Its figure is by how many percent the model beats ``random``, or without a validation its R².
    """
    began_earlier = has_earlier_samples(_round_folder(given, 1), given.problem.name)
    config = _settled(given, began_earlier)
    rounds = _rounds(config)
    final_file = config.out / MODEL_IN_TRAINING
    for path in (final_file, *(sampling.out / MODEL_IN_TRAINING for sampling in rounds)):
        _check_replaceable_model(path, first_model=config.model)
    fitter = _fitter(config)
    finished_grids = [fitter.grid]
    if began_earlier:
        finished_grids.append(given.regression.with_label(first_release.LABEL))
    # This checks the other inputs. A later round's model is yet to be fitted.
    first_collection = Collection(rounds[0])
    plugins = first_collection.sampler.plugins
    features = _feature_choice(config, plugins)
    choice = Choice(config, config.choice, plugins)
    validation = _validation(config, plugins)
    for warning in _idle_key_warnings(config, first_collection.sampler, choice):
        note(f"Warning: {warning}")

    with tracked("train", str(config.out), config) as record:
        places = first_collection.store_inputs(record, model_folder="first-model")
        store_command(record, "train", config, **places)

        fits = []
        for number, sampling in enumerate(rounds, start=1):
            note(f"Round {number} of {len(rounds)}.")
            collection = first_collection if number == 1 else Collection(sampling)
            if collection.unfinished_shards():
                with record.child("collect", f"round {number}", sampling) as round_record:
                    collection.fill(round_record)
            log_samples(record, sampling.out, "training")

            samples, cautions = _samples_until(config, number)
            for sentence in cautions:
                note(f"Warning: {sentence}.")
            chosen_features = features.among(samples)
            model = _fit_or_resume(config, fitter, finished_grids, samples, chosen_features, number)
            fits.append(Candidate(f"round {number}", model, round=number))
            record.file(sampling.out / MODEL_IN_TRAINING, sampling.out.name)
            if number < len(rounds):
                record.metrics(model_metrics(model), step=number)

        trained_on = set(samples["instance"])
        if choice.is_wanted:
            validated_on = validation.names_of_instances(trained_on) if validation else []
            taken = {*trained_on, *validated_on}
            model = choice.best_model(fits, fitter, samples, taken, final_file)
        if (its_round := round_of(model) or len(rounds)) < len(rounds):
            samples, _ = _samples_until(config, its_round)

        write_model(model, final_file)
        store_made_model(record, model, final_file, model_metrics(model), step=len(rounds))
        record.metrics(choice_metrics(model), step=len(rounds))
        fitter.present(model, samples, final_file, record)
        if validation is None:
            return Finished(figure=model.scores.get("r2"), results=model_results(model))

        try:
            leads = validation.run(model, trained_on)
        except InputError as error:
            note(f"Warning: the model is written, but could not be validated: {error}")
            return Finished(results=model_results(model))
        metrics = validation_metrics(leads)
        record.metrics(metrics, step=len(rounds))
    figure = metrics[f"over_{RANDOM}_percent"]
    return Finished(figure=figure, results={**metrics, **model_results(model)})


def _settled(given: Config, began_earlier: bool) -> _Settled:
    """With what the defaults come to. A folder of the first release goes on with that one's."""
    samples = given.samples or given.problem.training_samples
    if began_earlier and not given.samples:
        samples = first_release.TRAINING_SAMPLES
        note(f"{given.out} is of an earlier version, and goes on with its samples={samples}.")
    grid = given.regression.with_label(load_problem(given.problem.name).label)
    config = replace(given, samples=samples, regression=grid)
    return with_sizes_of(_round_folder(config, 1), config)


def _samples_until(config: _Settled, number: int) -> Usable:
    """Those of the round of that `number`, and of all before it."""
    folders = [_round_folder(config, earlier) for earlier in range(1, number + 1)]
    return samples_in(folders, config.problem.name)


def _rounds(config: _Settled) -> list[Sampling]:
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


def _round_folder(config: _Settled, number: int) -> Path:
    return config.out / f"round-{number}"


def _check_replaceable_model(path: Path, first_model: Path | None) -> None:
    check_model_file(path)
    if first_model and path.resolve() == model_file_at(first_model).resolve():
        raise InputError(f"{path}: training would replace its first model; choose another out=")


def _feature_choice(config: _Settled, plugins: Plugins) -> FeatureChoice:
    problem = load_problem(config.problem.name)
    features = [*problem.features, *plugins.features]
    return FeatureChoice(config.features, features, problem.feature_sets)


def _fitter(config: _Settled) -> Fitter:
    return Fitter(
        problem=config.problem.name,
        regressor=checked_regressor(config.regressor, config.regression),
        grid=config.regression,
        seed=config.seed,
        parallel=config.parallel,
        workers=config.workers,
    )


def _validation(config: _Settled, plugins: Plugins) -> Validation | None:
    return None if config.validation.count == 0 else Validation(config, config.validation, plugins)


def _idle_key_warnings(config: _Settled, first_sampler: Sampler, choice: Choice) -> list[str]:
    """All that follows the first round searches with a model, even if that round has none."""
    is_validated = config.validation.count != 0
    is_searched = is_validated or choice.is_wanted
    sampler = first_sampler
    if config.rounds > 1 or is_searched:
        sampler = replace(sampler, model=Model(sampler.problem, terms={}))
    warnings = sampler.idle_key_warnings()

    is_all_random = config.rounds == 1 and not config.model
    if is_searched and is_all_random and config.search.exploration != DEFAULT_SEARCH.exploration:
        warnings += no_effect(["search.exploration"], "collecting without a model")
    if not is_validated and config.validation.iterations:
        warnings += no_effect(["validation.iterations"], "validation.count=0")
    if config.choice.count == 0 and config.choice.iterations:
        warnings += no_effect(["choice.iterations"], "choice.count=0")
    return warnings


def _fit_or_resume(
    config: _Settled,
    fitter: Fitter,
    finished_grids: list[Grid],
    samples: pd.DataFrame,
    features: list[str] | None,
    number: int,
) -> Model:
    """The model of the round of that `number`, which an earlier run may have fitted already.

    Such a model stands if it was fitted with any of the `finished_grids`.
    """
    path = _round_folder(config, number) / MODEL_IN_TRAINING
    regressor = None if fitter.regressor.takes_grid else config.regressor

    def digest(grid: Grid) -> str:
        return digest_of_fit(samples, grid, config.seed, features, regressor)

    with suppress(InputError):
        earlier = read_model(path, fitter.problem)
        if earlier.training.get(DIGEST_KEY) in [digest(grid) for grid in finished_grids]:
            note("Its model is finished already.")
            return earlier

    model = fitter.fit(samples, features)
    if number < config.rounds:
        _check_next_round(config, model, _round_folder(config, number + 1))
    model = replace(model, training=model.training | {DIGEST_KEY: digest(fitter.grid)})
    write_model(model, path)
    return model


def _check_next_round(config: _Settled, model: Model, folder: Path) -> None:
    """Refuse to replace the model that the samples in the next round's `folder` came from."""
    manifest = folder / MANIFEST
    if manifest.exists() and read_document(manifest).get("model") != asdict(model)["terms"]:
        raise InputError(
            f"{folder}: its samples came from a model with other features, regressor, regression "
            f"or samples; choose another out=, or only fit again: lto fit data={config.out}"
        )
