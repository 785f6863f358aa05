"""``lto train``: each round collects with the model of the round before, and fits to all so far."""

from contextlib import suppress
from dataclasses import dataclass, replace
from math import ceil
from pathlib import Path

from pandas.util import hash_pandas_object
from pydantic import with_config

from lto.errors import InputError
from lto.files.documents import STRICT
from lto.keys import PositiveCount
from lto.launching import resuming as receipts
from lto.launching.parallel import worker_pool
from lto.launching.terminal import note
from lto.learn.fitting import Grid, fit_model
from lto.learn.model import Model, write_model
from lto.learn.samples import read_samples
from lto.stages import fit
from lto.stages.collect import Collection, Sampling
from lto.tracking.client import tracked
from lto.tracking.models import FOLDER_IN_RUN, load_model
from lto.tracking.repeating import store_command

MODEL = "model.json"


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class Config(Sampling):
    regression: Grid
    rounds: PositiveCount


def run(config: Config) -> None:
    rounds, final = _rounds(config), config.out / MODEL
    for path in (final, *(sampling.out / MODEL for sampling in rounds)):
        fit.check_model_file(path)
        if config.model and path.resolve() == config.model.resolve():
            raise InputError(f"{path}: training would replace its first model; choose another out=")
    first = Collection(rounds[0])
    with tracked("train", str(config.out), config) as record:
        store_command(record, "train", config, **first.store_inputs(record, "first-model"))
        for number, sampling in enumerate(rounds, 1):
            note(f"Round {number} of {len(rounds)}.")
            collection = first if number == 1 else Collection(sampling)
            if collection.missing:
                with record.child("collect", f"round {number}", sampling) as part:
                    collection.fill(part)
            model = _fit(config, [done.out for done in rounds[:number]])
            record.metrics(fit.scores(model), step=number)
            record.file(sampling.out / MODEL, sampling.out.name)
        write_model(model, final)
        record.file(final, FOLDER_IN_RUN)
    fit.show(model)
    print(f"Wrote {final}.")


def _fit(config: Config, rounds: list[Path]) -> Model:
    """The last round's model, which an earlier run may have fitted already."""
    problem, path = config.problem.name, rounds[-1] / MODEL
    samples = read_samples(rounds, problem)
    inputs = receipts.digest(hash_pandas_object(samples).tolist(), config.regression, config.seed)
    with suppress(InputError):
        if (found := load_model(path, problem).model).training.get(receipts.KEY) == inputs:
            note("Its model is finished already.")
            return found
    note(f"Fitting {len(samples):,} samples.")
    with worker_pool(config.parallel, config.workers) as workers:
        model = fit_model(samples, problem, config.regression, config.seed, workers)
    model = replace(model, training=model.training | {receipts.KEY: inputs})
    write_model(model, path)
    return model


def _rounds(config: Config) -> list[Sampling]:
    rounds: list[Sampling] = []
    for number in range(config.rounds):
        sampling = replace(
            config,
            samples=ceil(config.samples / config.rounds),
            model=rounds[-1].out / MODEL if rounds else config.model,
            seed=config.seed * config.rounds + number,
            out=config.out / f"round-{number + 1}",
        )
        rounds.append(sampling)
    return rounds
