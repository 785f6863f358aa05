"""``lto train``: each round collects with the model of the round before, and fits to all so far."""

from dataclasses import dataclass, replace
from math import ceil

from pydantic import with_config

from lto.errors import InputError
from lto.files.documents import STRICT, PositiveCount
from lto.learn.fitting import Grid, fit_model
from lto.learn.model import write_model
from lto.learn.samples import read_samples
from lto.stages import fit
from lto.stages.collect import Collection, Sampling
from lto.stages.parallel import worker_pool
from lto.stages.terminal import note
from lto.stages.tracking import tracked


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class Config(Sampling):
    regression: Grid
    rounds: PositiveCount


def run(config: Config) -> None:
    rounds, final = _rounds(config), config.out / "model.json"
    for path in (final, *(sampling.out / "model.json" for sampling in rounds)):
        fit.check_model_file(path)
        if config.model and path.resolve() == config.model.resolve():
            raise InputError(f"{path}: training would replace its first model; choose another out=")
    first = Collection(rounds[0])
    with tracked("train", str(config.out), config) as record:
        for number, sampling in enumerate(rounds, 1):
            note(f"Round {number} of {len(rounds)}.")
            with record.child("collect", f"round {number}", sampling) as part:
                (first if number == 1 else Collection(sampling)).fill(part)
            samples = read_samples([done.out for done in rounds[:number]], config.problem.name)
            note(f"Fitting {len(samples):,} samples.")
            with worker_pool(config.parallel, config.workers) as workers:
                model = fit_model(
                    samples, config.problem.name, config.regression, config.seed, workers
                )
            fit.save(model, sampling.out / "model.json", record, step=number)
        write_model(model, final)
    fit.show(model)
    print(f"Wrote {final}.")


def _rounds(config: Config) -> list[Sampling]:
    rounds: list[Sampling] = []
    for number in range(config.rounds):
        sampling = replace(
            config,
            samples=ceil(config.samples / config.rounds),
            model=rounds[-1].out / "model.json" if rounds else config.model,
            seed=config.seed * config.rounds + number,
            out=config.out / f"round-{number + 1}",
        )
        rounds.append(sampling)
    return rounds
